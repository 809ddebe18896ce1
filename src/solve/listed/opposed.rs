//! Zero-sum games, and others in which every follower gains just where the leader loses.
//!
//! The profile that pays the leader least is then always an equilibrium. So the leader gets the least of
//! all profiles' payoffs, and one LP maximises that.

use dashu_int::IBig;

use super::proof::{self, Evidence};
use super::region::{Condition, Optimum, Region};
use crate::certificate::format::tag;
use crate::halt::{Halted, poll};
use crate::lp::{Multipliers, Status, Tableau};
use crate::number::Rational;
use crate::solve::run::{Run, Worth};
use crate::solve::search::{Archive, DECIMALS};
use crate::view::Approach;

/// The fewest rows that a round adds, if there are so many to add.
const FEWEST: usize = 16;

struct Maximin<'a> {
    run: &'a Run<'a>,
    region: Region<'a>,
    tableau: Tableau,
    /// Whether each profile has a row, and how many have.
    has_row: Vec<bool>,
    rows: usize,
    /// The proof of the best bound so far.
    floats: Multipliers,
}

/// `factors` tell what each follower gains when the leader loses 1.
pub(super) fn solve(run: &Run, factors: &[Rational], archive: &Archive) -> Result<(), Halted> {
    let (region, has_row) = (Region::new(run.view), vec![false; run.view.profiles.count()]);
    let (tableau, floats) = Default::default();
    let mut maximin = Maximin { run, region, tableau, has_row, rows: 0, floats };
    let ended = maximin.solve();
    let evidence = match &ended {
        Ok(multipliers) => Evidence::Exact(multipliers),
        Err(Halted) if maximin.floats.is_empty() => return Err(Halted),
        Err(Halted) => Evidence::Floats(&maximin.floats),
    };
    archive.add_shortcut(tag::OPPOSED, |pen| {
        proof::factors(pen, factors);
        proof::leaf(pen, &maximin.region, evidence);
    });
    ended.map(drop)
}

impl Maximin<'_> {
    /// Returns the weights that prove the optimum.
    fn solve(&mut self) -> Result<Vec<(usize, IBig)>, Halted> {
        let (run, halt) = (self.run, &|| self.run.halt());
        self.add(0);
        self.region.reset(&mut self.tableau);
        let mut multipliers = Multipliers::new();
        loop {
            run.count_node()?;
            let status = self.region.solve(&mut self.tableau, f64::NEG_INFINITY, halt)?;
            let bound = self.region.bound(&self.tableau, status, &mut multipliers);
            if bound < run.open_bound() {
                self.floats.clone_from(&multipliers);
                run.bound(bound);
            }
            if status == Status::Optimal {
                run.offer(&Approach::at(run.view.polytope.rounded(&self.region.point, DECIMALS)))?;
                if self.add_lowest()? {
                    continue;
                }
            }
            let settled = self.region.settle(&self.tableau, status, |own| run.wants(own), halt)?;
            let Some(Optimum { approach, level }) = settled.optimum else {
                return Ok(settled.multipliers);
            };
            let worst = run.offer(&approach)?.expect("the worst profile is an equilibrium");
            if !run.wants(&Worth::of(&level)) {
                return Ok(settled.multipliers);
            }
            self.add(run.view.profiles.number(&worst.response));
        }
    }

    /// A proof finds the profile of a row in the place of its depth.
    fn add(&mut self, profile: usize) {
        self.region.push(Condition::Pays(profile), profile);
        (self.has_row[profile], self.rows) = (true, self.rows + 1);
    }

    /// Adds rows for the profiles that fall furthest below the level. Returns whether any does.
    fn add_lowest(&mut self) -> Result<bool, Halted> {
        let (view, leader, mut below) = (self.run.view, self.run.view.leader(), Vec::new());
        let level = self.region.level(&self.tableau);
        for profile in (0..self.has_row.len()).filter(|&profile| !self.has_row[profile]) {
            poll(profile, 1024, &|| self.run.halt())?;
            let payoff = view.value(leader, profile, &self.region.point);
            below.extend((payoff < level).then_some((payoff, profile)));
        }
        let most = FEWEST.max(self.rows.min(view.polytope.corners()) / 2);
        if below.len() > most {
            below.select_nth_unstable_by(most, |a, b| a.0.total_cmp(&b.0));
        }
        let before = self.rows;
        below.into_iter().take(most).for_each(|(_, profile)| self.add(profile));
        Ok(self.rows > before)
    }
}
