//! The search for a defender with kinds of resource.
//!
//! Deployments are never listed. A [case](case) fixes what the attackers do, one at a time, which
//! gives [rows](rows) on the coverage. A [planner](planner) solves those rows twice: with a share for
//! each schedule, which ignores overlaps and gives a bound, and over deployments that
//! [pricing](pricing) makes on demand. The two often meet. Where they do not, pricing proves that no
//! deployment is missing.

mod attackers;
mod case;
mod ceilings;
mod climb;
mod explorer;
mod master;
mod outlook;
mod planner;
mod pricing;
mod realise;
mod rows;
mod sketch;
mod spoilers;
mod sum;

pub(super) use realise::{Unmet, any_lottery, realise};

use super::run::{Run, Unmoved, conclude};
use super::search::{Archive, Tree, search};
use super::{Proof, Solution};
use crate::certificate::format;
use crate::game::Game;
use crate::halt::Halted;
use crate::number;
use crate::view::{Approach, View};
use attackers::Attackers;
use case::Case;
use ceilings::Ceilings;
use explorer::Patrolling;
use outlook::Outlook;
use planner::Planner;
use pricing::Tours;

/// With one attacker and no more targets and tours than these, the first LPs soon give a plan.
const FEW_TARGETS: usize = 250;
const FEW_TOURS: usize = 10_000;

/// What the threads of a search share.
struct Setting<'a, V> {
    run: &'a Run<'a, V>,
    tours: &'a Tours<'a>,
    attackers: &'a Attackers<'a>,
    outlook: Outlook,
    ceilings: Ceilings,
}

pub(super) fn solve<V: View>(run: &Run<V>) -> Solution {
    let Game::Security(game) = run.game else { unreachable!("only a defender has resources") };
    let (tours, attackers) =
        (Tours::new(game, run.view.leader_spread()), Attackers::new(game, run.options));
    let archive = Archive::new(run, format::PATROLS);
    let searched = start(run, &tours).and_then(|()| {
        let outlook = Outlook::new(&attackers, &|| run.halt())?;
        let is_large = attackers.len() > 1
            || game.targets().len() > FEW_TARGETS
            || tours.fleet.tours.len() > FEW_TOURS;
        let sketched = is_large.then(|| sketch::sketch(run, &tours, &outlook)).transpose()?;
        let ceilings = Ceilings::prove(run, &tours, &attackers, &archive)?;
        let setting = Setting { run, tours: &tours, attackers: &attackers, outlook, ceilings };
        let root = Root(setting.ceilings.total(&Case::default()).map(|top| number::round_up(&top)));
        root.0.inspect(|&bound| run.bound(bound));
        run.offer_plain_plan()?;
        if let Some(coverage) = sketched.filter(|_| attackers.groups() > 1) {
            let mut planner = Planner::new(&tours, rows::limits(game), attackers.groups());
            climb::ascend(&setting, &mut planner, coverage)?;
        }
        search(run, (&root, || Patrolling::new(&setting)), &archive, |_| Ok(()))
    });
    if !archive.has_root() {
        archive.fill(archive.open_root(0), &archive.ceiling());
    }
    let mut solution = conclude(run, &mut Unmoved, searched, Proof::Exact);
    archive.attach(run, &mut solution);
    solution
}

/// Offers the plans that need no search: the caller's, and one that just keeps the limits.
fn start(run: &Run<impl View>, tours: &Tours) -> Result<(), Halted> {
    let halt = &run.grace();
    let given = match run.monitor.start() {
        Some(Approach { limit, lottery: None, .. }) if run.view.polytope().contains(&limit) => {
            realise(tours.game, &limit, halt)?.ok()
        }
        given => given,
    };
    for plan in given.into_iter().chain(any_lottery(tours.game, halt)?.ok()) {
        run.offer_first(plan);
    }
    Ok(())
}

/// The one root, with its bound. There is none if some attacker has no action to take.
struct Root(Option<f64>);

impl Tree for Root {
    type Node = Case;

    fn root(&self, rank: usize) -> Option<(f64, usize)> {
        self.0.filter(|_| rank == 0).map(|bound| (bound, 0))
    }

    fn node(&self, _: usize) -> Case {
        Case::default()
    }
}
