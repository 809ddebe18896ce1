//! The paper's reduction from the largest independent set.
//!
//! Each follower picks a vertex or leaves. Both picking `v` is an equilibrium exactly when the
//! leader puts at least `c` on `v`, and nothing else ever is. The leader then earns its weight on
//! the other vertices, and loses heavily for weight on a neighbour of `v`.

use super::Parameters;
use super::draws::Draws;
use super::parameters::invalid;
use super::table::{self, Table};
use crate::error::InputError;
use crate::game::{NormalForm, Player};
use crate::number::Rational;

/// An undirected graph without loops.
pub(super) struct Graph {
    vertices: usize,
    adjacent: Vec<bool>,
}

impl Graph {
    /// A graph with no edges, unless its game would be too large.
    pub fn new(vertices: usize) -> Result<Self, InputError> {
        table::payoff_count(&shape(vertices))?;
        Ok(Self { vertices, adjacent: vec![false; vertices * vertices] })
    }

    pub fn join(&mut self, first: usize, second: usize) {
        self.adjacent[first * self.vertices + second] = true;
        self.adjacent[second * self.vertices + first] = true;
    }

    pub fn joins(&self, first: usize, second: usize) -> bool {
        self.adjacent[first * self.vertices + second]
    }
}

fn shape(vertices: usize) -> [usize; 3] {
    [vertices.saturating_add(1), vertices.saturating_add(1), vertices]
}

/// The game of the given graph, or else of a random one.
pub(super) fn game(
    parameters: &Parameters,
    given: Option<Graph>,
) -> Result<NormalForm, InputError> {
    let (graph, source) = match given {
        Some(graph) => (graph, "from a file".to_owned()),
        None => (random_graph(parameters)?, format!("seed {}", parameters.seed)),
    };
    let title = format!("independent-set, {} vertices, {source}", graph.vertices);
    Ok(reduce(&graph)?.with_title(title))
}

fn random_graph(parameters: &Parameters) -> Result<Graph, InputError> {
    let vertices = match parameters.shape[..] {
        [vertices] => vertices,
        [first, second, last] if first == second && (first == last || first - 1 == last) => last,
        _ => return Err(invalid("independent-set takes its vertices as shape: 20, or 20,20,20")),
    };
    let mut graph = Graph::new(vertices)?;
    let mut draws = Draws::new(parameters.seed);
    for first in 0..vertices {
        (0..first).filter(|_| draws.coin()).for_each(|second| graph.join(first, second));
    }
    Ok(graph)
}

fn reduce(graph: &Graph) -> Result<NormalForm, InputError> {
    let vertices = graph.vertices;
    let leave = vertices;
    let mut table = Table::new(&shape(vertices))?;
    let cube = Rational::from((vertices + 1).pow(3));
    let (zero, one) = (table.entry(0), table.entry(1));
    let threshold = table.entry(Rational::ONE / &cube);
    let mismatch = table.entry(Rational::ONE / (&cube + &cube));
    let penalty = table.entry(-cube - Rational::ONE);
    let outcome = |row: usize, column: usize, played: usize| match (row == leave, column == leave) {
        (true, true) => [threshold, mismatch, zero],
        (true, false) => [threshold, zero, zero],
        (false, true) => [one, zero, zero],
        _ if row != column => [mismatch, mismatch, zero],
        _ if row == played => [one, one, zero],
        _ if graph.joins(row, played) => [zero, zero, penalty],
        _ => [zero, zero, one],
    };
    for player in 0..3 {
        for row in 0..=leave {
            for column in 0..=leave {
                (0..vertices).try_for_each(|v| table.push(outcome(row, column, v)[player]))?;
            }
        }
    }
    let names = || (1..=vertices).map(|vertex| format!("vertex {vertex}"));
    let follower = |name| Player::new(name, names().chain(["leave".to_owned()]).collect());
    let leader = Player::new("Leader", names().collect());
    NormalForm::new(vec![follower("Row"), follower("Column"), leader], table.finish())
}
