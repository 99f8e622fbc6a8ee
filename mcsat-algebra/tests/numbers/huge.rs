//! Operations on huge numbers are made in pieces: they stay exact, and can be stopped.

use std::cell::Cell;
use std::rc::Rc;

use dashu_int::ops::{DivRem, Gcd};
use dashu_int::{IBig, UBig};
use mcsat_algebra::{Integer, Stopped, backstop};

fn random(words: usize, seed: u64) -> IBig {
    let mut rng = fastrand::Rng::with_seed(seed);
    UBig::from_le_bytes(&(0..8 * words).map(|_| rng.u8(..)).collect::<Vec<_>>()).into()
}

fn ours(number: &IBig) -> Integer {
    number.clone().into()
}

#[test]
fn products_quotients_powers_and_digits_are_exact() {
    let (a, b) = (random(66_000, 1), random(300, 2));
    for (a, b) in [(a.clone(), b.clone()), (-&a, b.clone()), (a.clone(), -&b), (-&a, -&b)] {
        assert!(ours(&a) * ours(&b) == ours(&(&a * &b)));
        let (quotient, rest) = (&a).div_rem(&b);
        assert!(ours(&a).div_rem(&ours(&b)) == (ours(&quotient), ours(&rest)));
    }
    assert!(ours(&-&b).pow(13) == ours(&(-&b).pow(13)));
    let long = -random(14_000, 3);
    assert!(long.to_string().parse() == Ok(ours(&long)));
}

#[test]
fn common_divisors_are_exact() {
    let near = random(4200, 4);
    let pairs = [
        (random(4600, 5) * random(100, 6), -random(4500, 7) * random(100, 6)),
        (random(9000, 8), random(4200, 9)),
        (random(3, 10), random(5000, 11)),
        (&near * 6, &near * -15),
        (&near + 1, near.clone()),
        (near.clone(), near),
    ];
    for (a, b) in pairs {
        let (expected, a, b) = (ours(&(&a).gcd(&b).into()), ours(&a), ours(&b));
        let (gcd, s, t) = a.extended_gcd(&b);
        assert!(a.gcd(&b) == expected && gcd == expected && s * a + t * b == expected);
    }
}

#[test]
fn each_can_be_stopped_midway() {
    let (a, b) = (ours(&random(70_000, 1)), ours(&random(5000, 2)));
    let jobs: [&dyn Fn() -> Integer; 6] =
        [&|| &a * &b, &|| a.mod_floor(&b), &|| a.gcd(&b), &|| a.extended_gcd(&b).0, &|| b.pow(30), &|| {
            "7".repeat(600_000).parse().unwrap()
        }];
    for job in jobs {
        let calls = Cell::new(0);
        let third = move || if calls.replace(calls.get() + 1) < 2 { Ok(()) } else { Err(Stopped::Timeout) };
        assert!(backstop::guard(Rc::new(third), job) == Err(Stopped::Timeout));
    }
}
