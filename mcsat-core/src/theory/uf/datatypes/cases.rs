//! What congruence cannot see: that no value holds itself, and that each has some constructor.
//!
//! The fields that a lemma names are new terms, but no selector or tester looks at them, so this ends.

use rustc_hash::FxHashSet;

use crate::egraph::{Node, RowId};
use crate::rewrite::{boolean, tester};
use crate::search::{Context, Halt, Lit};
use crate::term::{Op, Sort, Term};
use crate::theory::uf::graph::Graph;

/// The work of one call of [`settle`], less that of its lemmas.
pub(in crate::theory::uf) fn cost(graph: &Graph) -> u64 {
    let (subjects, constructions) = (graph.datatypes.subjects.len(), graph.datatypes.constructions.len());
    (graph.egraph.node_count() / 8 + 4 * subjects + 4 * constructions) as u64
}

/// Fails with a cycle, or gives lemmas for the classes that need a constructor and have none: for each of them if the
/// assignment `is_complete`, and else for those that a tester holds for.
pub(in crate::theory::uf) fn settle(
    graph: &mut Graph,
    is_complete: bool,
    cx: &mut Context,
) -> Result<Vec<Vec<Lit>>, Halt> {
    cx.budget.spend(cost(graph))?;
    let makers = graph.makers();
    if let Some(links) = cycle(graph, &makers) {
        return Err(Halt::Conflict(graph.egraph.explain(links)));
    }
    let classes = graph.datatypes.subjects.iter().map(|&node| (graph.egraph.root(node), graph.term(node)));
    let open: Vec<_> =
        classes.filter(|&(root, _)| makers[root.index()].is_none() && !graph.egraph.is_constant(root)).collect();
    let (mut served, mut lemmas) = (FxHashSet::default(), Vec::new());

    // One member that a tester holds for spares the others a split.
    for lemma in
        [instance, |term, cx: &mut Context| Some(split(term, cx))].into_iter().take(1 + usize::from(is_complete))
    {
        for &(root, term) in &open {
            if !served.contains(&root)
                && let Some(lemma) = lemma(term, cx)
            {
                cx.budget.spend(50 * lemma.len() as u64)?;
                served.insert(root);
                lemmas.push(lemma);
            }
        }
    }
    Ok(lemmas)
}

/// The lemma that the constructor whose tester holds for `term` makes it of its fields, if a tester holds.
pub(super) fn instance(term: Term, cx: &mut Context) -> Option<Vec<Lit>> {
    let datatype = cx.terms().sort(term).as_datatype()?.clone();
    let (constructor, holds) = datatype.constructors().find_map(|constructor| {
        let test = tester(cx.terms_mut(), &constructor, term);
        let (atom, truth) = boolean::strip(cx.terms(), test);
        let lit = cx.find_variable(atom)?.lit(truth);
        cx.trail().is_true(lit).then_some((constructor, lit))
    })?;
    let terms = cx.terms_mut();
    let fields: Vec<Term> =
        constructor.selectors().map(|field| terms.intern(Op::Select(field.clone()), &[term], field.sort())).collect();
    let whole = terms.intern_construction(&constructor, &fields);
    Some(vec![!holds, cx.equality(term, whole)])
}

/// The lemma that some tester holds for `term`.
pub(super) fn split(term: Term, cx: &mut Context) -> Vec<Lit> {
    let Sort::Datatype(datatype) = cx.terms().sort(term).clone() else { unreachable!("only datatypes have cases") };
    let holds = |constructor| {
        let test = tester(cx.terms_mut(), &constructor, term);
        cx.literal(test)
    };
    datatype.constructors().map(holds).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    OnPath,
    Done,
}

/// The links of a cycle, if there is one: each is a field, and the next construction, which equals it.
fn cycle(graph: &Graph, makers: &[Option<RowId>]) -> Option<Vec<(Node, Node)>> {
    let egraph = &graph.egraph;
    let mut marks = vec![Mark::Unseen; egraph.node_count()];
    // Each construction on the way, with the node that led to it and the fields that are still to be followed.
    let mut path: Vec<((Node, Node), std::slice::Iter<Node>)> = Vec::new();
    let mut starts = graph.datatypes.constructions.iter().map(|&id| &egraph.row(id).result);
    loop {
        let next = match path.last_mut() {
            Some((_, fields)) => fields.next(),
            None => Some(starts.next()?),
        };
        let Some(&node) = next else {
            marks[egraph.root(path.pop()?.0.0).index()] = Mark::Done;
            continue;
        };
        let root = egraph.root(node);
        let Some(maker) = makers[root.index()].map(|id| egraph.row(id)) else { continue };
        match marks[root.index()] {
            Mark::Unseen => {
                marks[root.index()] = Mark::OnPath;
                path.push(((node, maker.result), maker.indices().iter()));
            }
            Mark::OnPath => {
                let links = path.iter().rev().map(|(link, _)| *link).take_while(|link| link.1 != maker.result);
                return Some(links.chain([(node, maker.result)]).collect());
            }
            Mark::Done => {}
        }
    }
}
