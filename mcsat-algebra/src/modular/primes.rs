//! Sequences of word-sized primes.

use std::sync::OnceLock;

use super::Modulus;

/// With these bases the Miller-Rabin test is exact below `2^64`.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

fn is_prime(number: u64) -> bool {
    if let Some(&divisor) = BASES.iter().find(|&&base| number.is_multiple_of(base)) {
        return number == divisor;
    }
    if number < 41 * 41 {
        return number > 1;
    }
    let (modulus, twos) = (Modulus::new(number), (number - 1).trailing_zeros());
    BASES.iter().all(|&base| {
        let first = modulus.pow(base, number >> twos);
        let squares = std::iter::successors(Some(first), |&power| Some(modulus.mul(power, power)));
        first == 1 || squares.take(twos as usize).any(|power| power == number - 1)
    })
}

/// The primes from `start` upwards.
pub(crate) fn primes_from(start: u64) -> impl Iterator<Item = Modulus> {
    (start..).filter(|&number| is_prime(number)).map(Modulus::new)
}

/// The primes from `2^62` downwards. The first ones are found once for the whole process.
pub(crate) fn large_primes() -> impl Iterator<Item = Modulus> {
    static KNOWN: [OnceLock<Modulus>; 2048] = [const { OnceLock::new() }; 2048];
    let mut last = 1 << 62;
    (0..).map(move |index: usize| {
        let search = || Modulus::new((2..last).rfind(|&number| is_prime(number)).expect("there are primes"));
        let modulus = KNOWN.get(index).map_or_else(search, |known| *known.get_or_init(search));
        last = modulus.prime();
        modulus
    })
}
