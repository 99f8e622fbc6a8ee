use super::Interpreter;

#[test]
fn closed_scopes_give_their_memory_back() {
    let mut interpreter = Interpreter::default();
    let mut run = |script: String| {
        let mut replies = Vec::new();
        interpreter.run(script.as_bytes(), &mut replies).unwrap();
        let session = &interpreter.session;
        let table = session.solver.model().ok().and_then(|model| model.iter().next()?.1.as_function());
        let entries = table.map_or(0, |table| table.entries().len());
        (replies, interpreter.words.count() + session.parser.store.size() + session.solver.terms().size() + entries)
    };
    run("(set-option :shrink-thresholds true) (declare-fun f (Int) Int) (define-fun g ((k Int)) Int (+ (f k) 1))
         (assert (= (g 0) 5))"
        .into());
    let round = |k| {
        let (replies, size) = run(format!(
            "(push) (declare-const x{k} Int) (assert (< {k} x{k} (g {k}))) (check-sat-assuming ((> x{k} (f {k}))))
             (pop) (check-sat) (eval (f 0))"
        ));
        assert_eq!(replies, b"unsat\nsat\n4\n");
        size
    };
    let sizes: Vec<usize> = (1..300).map(round).collect();
    assert!(sizes.iter().max() <= sizes[..30].iter().max().map(|size| size + 20).as_ref(), "{sizes:?}");
}
