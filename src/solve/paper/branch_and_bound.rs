//! `bnb-milp`: the paper's Algorithms 2 and 3.
//!
//! The root fixes nothing, so its MILP is the optimistic problem, and its two children are the
//! roots of the paper's two trees.

use super::configuration::{Choice, Configuration};
use super::{Context, Stop, approximation};
use crate::solve::Termination;
use crate::solve::run::Worth;

struct Node {
    configuration: Configuration,
    /// At least what any of its strategies earns.
    bound: f64,
    /// Whether it has passed the emptiness check.
    checked: bool,
}

impl Node {
    fn bytes(&self) -> usize {
        let Configuration { equilibria, excluded, cuts } = &self.configuration;
        let cut = |cut: &Choice| size_of::<Choice>() + size_of_val(&cut.escapes[..]);
        let profiles = size_of_val(&equilibria[..]) + size_of_val(&excluded[..]);
        size_of::<Self>() + profiles + cuts.iter().map(cut).sum::<usize>()
    }
}

pub(super) fn solve(context: &Context) -> Result<(), Stop> {
    let run = context.run;
    let root =
        Node { configuration: Configuration::default(), bound: f64::INFINITY, checked: false };
    // By rising bound; among equals, the newest is last.
    let mut frontier = vec![root];
    let mut home = Configuration::default();
    while let Some(node) = frontier.pop().filter(|node| node.bound >= run.floor()) {
        run.bound(node.bound);
        run.count_node()?;
        for child in expand(context, node, &mut home)? {
            frontier.insert(frontier.partition_point(|other| other.bound <= child.bound), child);
        }
        if frontier.iter().map(Node::bytes).sum::<usize>() > run.monitor.memory_limit {
            return Err(run.stop(Termination::MemoryLimit).into());
        }
    }
    approximation::choose_strategy(context, home)
}

/// Solves a node, and gives the nodes that replace it. Sets `home` if it finds a new incumbent.
fn expand(context: &Context, node: Node, home: &mut Configuration) -> Result<Vec<Node>, Stop> {
    let (run, mut configuration) = (context.run, node.configuration);
    if !node.checked && !context.may_improve(&mut configuration)? {
        return Ok(Vec::new());
    }
    let Some((piece, bound)) = context.best_piece(&mut configuration)? else {
        return Ok(Vec::new());
    };
    let bound = bound.min(node.bound);
    // The feasibility check. Just off the limit, no excluded profile is an equilibrium.
    let before = run.incumbent().map(|incumbent| incumbent.worth);
    let worst = run.offer(&piece.approach)?.expect("a piece has an equilibrium");
    let worth = Worth::of(&worst.payoff);
    if before.is_none_or(|before| worth > before) {
        *home = configuration.clone();
        if home.equilibria.is_empty() {
            home.equilibria.push(context.run.view.profiles.number(&worst.response));
        }
    }
    if worth >= piece.worth {
        // A leaf, unless it has another piece that is better by less than HiGHS can tell.
        configuration.cuts.push(piece.cut);
        return Ok(vec![Node { configuration, bound, checked: true }]);
    }
    // The child that fixes the equilibrium goes last, and so is solved first: it is the cheaper.
    let children =
        configuration.split(context.run.view.profiles.number(&worst.response)).into_iter().rev();
    Ok(children.map(|configuration| Node { configuration, bound, checked: false }).collect())
}
