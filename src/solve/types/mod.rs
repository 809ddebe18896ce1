//! The search for *types*: followers who do not affect each other.
//!
//! Their profiles are never listed. An anchor is a reply for each type, and the tree narrows down
//! one type's at a time, in [nodes](node) that hold what is still possible for each. A
//! [relaxation](relaxation) bounds all the anchors of a node at once. Where it promises more than the
//! types give, the [explorer](explorer) splits the node: on a type's anchor, on the relaxation's own
//! space, or on a reply that spoils the optimum.

mod cast;
mod cells;
mod climb;
mod explorer;
mod levels;
mod node;
mod relaxation;
mod rows;
mod shortfall;
mod survey;
mod tilt;
mod walk;

use super::run::{Unmoved, conclude};
use super::search::{Archive, Leaf, Recorder, Tree, search};
use super::{Proof, Solution};
use crate::certificate::format;
use crate::halt::Halted;
use crate::number::Rational;
use crate::view::{Types, View};
use cast::Cast;
use cells::Cells;
use climb::Climb;
use explorer::Replying;
use levels::Levels;
use node::Node;
use relaxation::Relaxation;
use walk::Walk;

type Run<'a> = super::run::Run<'a, Types<'a>>;

pub(super) fn solve(run: &Run) -> Solution {
    let (archive, polytope) = (Archive::new(run, format::TYPES), &run.view.polytope);
    if !run.offer_first(polytope.even()) {
        run.offer_first(polytope.strategy(&[(polytope.corners() - 1, Rational::ONE)]));
    }
    let mut solution = lay_out_and_solve(run, &archive).unwrap_or_else(|Halted| {
        archive.fill(archive.open_root(Cells::SPACE), &archive.ceiling());
        conclude(run, &mut Unmoved, Err(Halted), Proof::Exact)
    });
    archive.attach(run, &mut solution);
    solution
}

/// Fails if the run ends before a large game has been laid out for its relaxation.
fn lay_out_and_solve(run: &Run, archive: &Archive) -> Result<Solution, Halted> {
    let halt = &run.grace();
    let cast = Cast::new(run, halt)?;
    Ok(match run.view.stakes().filter(|_| !cells::suit(&cast)) {
        Some(stakes) => {
            let model = levels::Model::new(&cast, stakes, halt)?;
            solve_by(
                (&cast, archive),
                || Levels::new(&model),
                |climb, recorder, bound| levels::guard(&model, climb, recorder, bound),
            )
        }
        None => solve_by((&cast, archive), || Cells::new(&cast), |_, _, _| Ok(false)),
    })
}

/// Searches the tree, unless a `shortcut` says that it has proved the incumbent optimal. The
/// shortcut keeps a bound on the root, and the leaf that proves it.
fn solve_by<'a, R: Relaxation>(
    (cast, archive): (&'a Cast, &Archive),
    relaxation: impl Fn() -> R + Sync,
    shortcut: impl FnOnce(&mut Climb<'a, R>, &mut Recorder, &mut (f64, Leaf)) -> Result<bool, Halted>,
) -> Solution {
    let (run, polytope) = (cast.run, &cast.view.polytope);
    let mut climb = Climb::new(cast, relaxation());
    cast.record_twins(archive);
    let (mut bound, mut recorder) = ((run.view.top(), archive.ceiling()), Recorder::new(archive));
    recorder.begin();
    let searched = run.offer_start().and_then(|()| {
        if shortcut(&mut climb, &mut recorder, &mut bound)? {
            return Ok(());
        }
        if let Some(plan) = run.offer_plain_plan()? {
            climb.improve(&polytope.point(&plan))?;
        }
        let root = Root { bound: bound.clone(), space: R::SPACE, node: climb.whole().clone() };
        let (mut walk, explorer) = (Walk::start(cast)?, || Replying::new(cast, &relaxation));
        search(run, (&root, explorer), archive, |nodes| walk.catch_up(nodes, &mut climb))
    });
    if !archive.has_root() {
        archive.fill(archive.open_root(R::SPACE), &bound.1);
    }
    conclude(run, &mut climb, searched, Proof::Exact)
}

/// The one root, in which every action of every type may be its anchor.
struct Root<S> {
    /// With its proof.
    bound: (f64, Leaf),
    space: usize,
    node: Node<S>,
}

impl<S: Clone + Send + Sync> Tree for Root<S> {
    type Node = Node<S>;

    fn root(&self, rank: usize) -> Option<(f64, usize)> {
        (rank == 0).then_some((self.bound.0, self.space))
    }

    fn node(&self, _: usize) -> Node<S> {
        self.node.clone()
    }

    fn leaf(&self, _: &Archive) -> Leaf {
        self.bound.1.clone()
    }
}
