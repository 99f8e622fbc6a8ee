//! The clauses of each circuit against the evaluator, on all inputs of small widths.

use mcsat_algebra::{Budget, Integer};

use super::{Bit, Circuit, Encoding, constant};
use crate::search::{Assumption, Engine, Lit, Outcome, Strategy};
use crate::term::BitVector;

/// For each setting of `inputs`, read as a number: the values that the clauses give `outputs`.
fn truth_table(circuit: &Circuit, inputs: &[Bit], outputs: &[Bit]) -> Vec<Vec<bool>> {
    let (mut engine, mut encoding, budget) = (Engine::new(Vec::new()), Encoding::default(), Budget::unlimited());
    let [inputs, outputs]: [Vec<Lit>; 2] = [inputs, outputs]
        .map(|bits| bits.iter().map(|&bit| encoding.literal(circuit, bit, &mut engine, &budget).unwrap()).collect());
    let table = (0..1 << inputs.len()).map(|setting| {
        let assume = |(place, lit): (usize, &Lit)| Assumption::Literal(lit.with_truth(setting >> place & 1 == 1));
        let assumptions: Vec<_> = inputs.iter().enumerate().map(assume).collect();
        assert_eq!(engine.run(&assumptions, Strategy::default(), &budget), Ok(Outcome::Sat));
        outputs.iter().map(|&lit| engine.is_true(lit)).collect()
    });
    let table = table.collect();
    let assumed = (inputs.len() as u64) << inputs.len();
    assert!(engine.statistics().contains(&("decisions", assumed)), "the inputs must determine every gate");
    table
}

#[test]
fn gates_keep_their_meaning_through_rewriting() {
    let mut circuit = Circuit::default();
    let [a, b, c] = [(); 3].map(|()| circuit.input());
    let pool = [Bit::TRUE, a, b, c, circuit.and(a, b), circuit.and(!a, c), circuit.xor(a, b)];
    let pool: Vec<Bit> = pool.into_iter().flat_map(|bit| [bit, !bit]).collect();
    let mut outputs = Vec::new();
    for (&x, &y) in pool.iter().flat_map(|x| pool.iter().map(move |y| (x, y))) {
        for &z in &pool {
            outputs.extend([x, y, z, circuit.and(x, y), circuit.or(x, y), circuit.xor(x, y)]);
            outputs.extend([circuit.all([x, y, z]), circuit.choice(x, y, z), circuit.majority([x, y, z])]);
        }
    }
    for row in truth_table(&circuit, &[a, b, c], &outputs) {
        for case in row.chunks(9) {
            let (x, y, z) = (case[0], case[1], case[2]);
            assert_eq!(case[3..], [x & y, x | y, x ^ y, x & y & z, if x { y } else { z }, x & y | x & z | y & z]);
        }
    }
}

/// The results of all operations in a row, in the order of `expected`.
fn build(circuit: &mut Circuit, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
    let budget = Budget::unlimited();
    let rows = [
        circuit.add(a, b),
        circuit.subtract(a, b),
        circuit.multiply(a, b, &budget).unwrap(),
        circuit.divide(a, b, &budget).unwrap().concat(),
        circuit.shift_up(a, b),
        circuit.shift_down(a, b, Bit::FALSE),
        circuit.shift_down(a, b, a[a.len() - 1]),
        vec![circuit.equal(a, b), circuit.less(a, b)],
    ];
    rows.concat()
}

fn expected(width: usize, a: usize, b: usize) -> Vec<bool> {
    let [a, b] = [a, b].map(|number| BitVector::new(width as u32, Integer::from(number as u64)));
    let words = [a.add(&b), a.sub(&b), a.mul(&b), a.udiv(&b), a.urem(&b), a.shl(&b), a.lshr(&b), a.ashr(&b)];
    words.iter().flat_map(|word| (0..width).map(|place| word.bits.bit(place))).chain([a == b, a < b]).collect()
}

#[test]
fn arithmetic_on_free_rows_agrees_with_the_evaluator() {
    for width in 1..=5 {
        let mut circuit = Circuit::default();
        let inputs = circuit.inputs(2 * width);
        let outputs = build(&mut circuit, &inputs[..width], &inputs[width..]);
        for (setting, row) in truth_table(&circuit, &inputs, &outputs).into_iter().enumerate() {
            assert_eq!(row, expected(width, setting % (1 << width), setting >> width));
        }
    }
}

#[test]
fn arithmetic_with_a_constant_or_a_repeated_row_agrees_with_the_evaluator() {
    for (width, number) in (1..=5).flat_map(|width| (0..1 << width).map(move |number| (width, number))) {
        let mut circuit = Circuit::default();
        let (free, fixed) = (circuit.inputs(width), constant(&Integer::from(number as u64), width));
        let outputs = [(&free, &fixed), (&fixed, &free), (&free, &free)].map(|(a, b)| build(&mut circuit, a, b));
        for (x, row) in truth_table(&circuit, &free, &outputs.concat()).into_iter().enumerate() {
            assert_eq!(row, [(x, number), (number, x), (x, x)].map(|(a, b)| expected(width, a, b)).concat());
        }
    }
}
