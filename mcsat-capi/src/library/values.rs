//! The nodes through which C walks and builds the values of a model.

use indexmap::IndexSet;
use mcsat_core::{FunctionValue, Sort, Value};
use rustc_hash::FxBuildHasher;

use crate::abi::*;
use mcsat_core::yices::Types;

/// A value, and the least sort that has it.
pub type Typed = (Value, Sort);

/// The id and the tag of a node, as C gave them.
pub type NodeRef = [i32; 2];

#[derive(PartialEq, Eq, Hash)]
enum Node {
    Value(Typed),
    /// A point, and the result there.
    Mapping(Vec<Typed>, Typed),
}

#[derive(Default)]
pub struct Nodes(IndexSet<Node, FxBuildHasher>);

/// The least subsort of `sort` that has `value`. A function keeps its sort.
fn least_sort(value: &Value, sort: &Sort) -> Sort {
    match (value, sort) {
        (Value::Number(_), _) if value.is_of(&Sort::Int) => Sort::Int,
        (Value::Number(_), _) => Sort::Real,
        (Value::Tuple(parts), Sort::Tuple(sorts)) => {
            Sort::Tuple(parts.iter().zip(sorts.iter()).map(|(part, sort)| least_sort(part, sort)).collect())
        }
        _ => sort.clone(),
    }
}

pub fn typed(value: &Value, sort: &Sort) -> Typed {
    (value.clone(), least_sort(value, sort))
}

impl Node {
    fn tag(&self) -> yval_tag_t {
        let Self::Value((value, _)) = self else { return YVAL_MAPPING };
        match value {
            Value::Bool(_) => YVAL_BOOL,
            Value::Number(_) if value.to_fraction().is_some() => YVAL_RATIONAL,
            Value::Number(_) => YVAL_ALGEBRAIC,
            Value::Field(_) => YVAL_FINITEFIELD,
            Value::BitVec(_) => YVAL_BV,
            Value::Element(_) => YVAL_SCALAR,
            Value::Tuple(_) => YVAL_TUPLE,
            Value::Function(_) => YVAL_FUNCTION,
            _ => YVAL_UNKNOWN,
        }
    }
}

impl Nodes {
    fn insert(&mut self, node: Node) -> yval_t {
        yval_t { node_tag: node.tag(), node_id: self.0.insert_full(node).0 as i32 }
    }

    pub fn add(&mut self, value: Typed) -> yval_t {
        self.insert(Node::Value(value))
    }

    pub fn add_mapping(&mut self, point: Vec<Typed>, result: Typed) -> yval_t {
        self.insert(Node::Mapping(point, result))
    }

    fn get(&self, [id, tag]: NodeRef) -> Option<&Node> {
        self.0.get_index(id as usize).filter(|node| node.tag() as i32 == tag)
    }

    pub fn value(&self, node: NodeRef) -> Option<&Typed> {
        if let Node::Value(value) = self.get(node)? { Some(value) } else { None }
    }

    pub fn mapping(&self, node: NodeRef) -> Option<(Vec<Typed>, Typed)> {
        if let Node::Mapping(point, result) = self.get(node)? { Some((point.clone(), result.clone())) } else { None }
    }

    pub fn sorts(&self) -> impl Iterator<Item = &Sort> {
        let values = self.0.iter().flat_map(|node| match node {
            Node::Value(value) => [].iter().chain([value]),
            Node::Mapping(point, result) => point.iter().chain([result]),
        });
        values.map(|(_, sort)| sort)
    }

    pub fn components(&mut self, tuple: NodeRef) -> Result<Vec<yval_t>> {
        let Some((Value::Tuple(parts), Sort::Tuple(sorts))) = self.value(tuple).cloned() else {
            return Err(YVAL_INVALID_OP.into());
        };
        Ok(parts.iter().zip(sorts.iter()).map(|(part, sort)| self.add(typed(part, sort))).collect())
    }

    /// The default and the mappings of a function.
    pub fn table(&mut self, function: NodeRef) -> Result<(yval_t, Vec<yval_t>)> {
        let Some((Value::Function(function), Sort::Function(signature))) = self.value(function).cloned() else {
            return Err(YVAL_INVALID_OP.into());
        };
        let mapping = |(point, result): &(Vec<Value>, Value)| {
            let point = point.iter().zip(&signature.domain).map(|(value, sort)| typed(value, sort)).collect();
            self.add_mapping(point, typed(result, &signature.range))
        };
        let mappings = function.entries().iter().map(mapping).collect();
        Ok((self.add(typed(function.default(), &signature.range)), mappings))
    }

    /// A value to build another of.
    pub fn part(&self, node: NodeRef) -> Result<Typed> {
        Ok(self.value(node).ok_or(TYPE_MISMATCH)?.clone())
    }

    pub fn parts(&self, nodes: &[NodeRef]) -> Result<Vec<Typed>> {
        positive(nodes.len() as u32)?;
        nodes.iter().map(|&node| self.part(node)).collect()
    }

    pub fn tuple(&self, parts: &[NodeRef]) -> Result<Typed> {
        let (values, sorts): (Vec<_>, _) = self.parts(parts)?.into_iter().unzip();
        Ok((Value::Tuple(values.into()), Types::tuple(sorts)?))
    }

    pub fn function(&self, sort: &Sort, mappings: &[NodeRef], default: NodeRef) -> Result<Typed> {
        let signature = sort.as_function().ok_or(TYPE_MISMATCH)?;
        let within = |(value, own): Typed, sort: &Sort| own.is_subsort_of(sort).then_some(value).ok_or(TYPE_MISMATCH);
        let mut entries = Vec::new();
        for &mapping in mappings {
            let (point, result) = self.mapping(mapping).ok_or(TYPE_MISMATCH)?;
            require!(point.len() == signature.domain.len(), TYPE_MISMATCH);
            let point = point.into_iter().zip(&signature.domain).map(|(value, sort)| Ok(within(value, sort)?));
            entries.push((point.collect::<Result<_>>()?, within(result, &signature.range)?));
        }
        Ok((
            FunctionValue::new(signature, within(self.part(default)?, &signature.range)?, entries).into(),
            sort.clone(),
        ))
    }
}
