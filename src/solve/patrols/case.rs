//! A node of the search: what it assumes of the attackers, and the rows that follow.

use super::Setting;
use super::attackers::Deviation;
use super::rows::Row;

#[derive(Clone, Default)]
pub(super) struct Case {
    /// The anchors of the first attackers, by their ranks among the ceilings.
    pub ranks: Vec<usize>,
    /// The next attacker's anchor has this rank or a later one.
    pub next: usize,
    pub rulings: Vec<Ruling>,
}

/// What becomes of a profile that could spoil the optimum.
#[derive(Clone, Copy)]
pub(super) struct Ruling {
    pub group: usize,
    pub profile: usize,
    /// This one of its [ways out](Case::ways_out) gains, and none before it does. If there are no
    /// more, the profile is an equilibrium.
    pub child: usize,
}

impl Case {
    pub fn is_anchored<V>(&self, setting: &Setting<V>) -> bool {
        self.ranks.len() == setting.attackers.len()
    }

    pub fn is_ruled(&self, group: usize, profile: usize) -> bool {
        self.rulings.iter().any(|ruling| (ruling.group, ruling.profile) == (group, profile))
    }

    /// The profile that a group's anchors make.
    pub fn anchor<V>(&self, setting: &Setting<V>, group: usize) -> usize {
        setting.attackers.profile(group, |own| setting.ceilings.action(own, self.ranks[own]))
    }

    /// Deviations of which one gains, unless a profile is an equilibrium.
    pub fn ways_out<V>(
        &self,
        setting: &Setting<V>,
        group: usize,
        profile: usize,
    ) -> Vec<Deviation> {
        match setting.attackers.anchors_top() {
            true => vec![(group, self.anchor(setting, group))],
            false => setting.attackers.deviations(group, profile).collect(),
        }
    }

    /// The rows about the attackers.
    pub fn rows<V>(&self, setting: &Setting<V>) -> Vec<Row> {
        let (attackers, mut rows) = (setting.attackers, Vec::new());
        for group in 0..attackers.groups_among(self.ranks.len()) {
            let anchor = self.anchor(setting, group);
            let rule = if attackers.anchors_top() { Row::Tops } else { Row::Stays };
            rows.push(Row::Pays(group, anchor));
            rows.extend(
                attackers.deviations(group, anchor).map(|deviation| rule(anchor, deviation)),
            );
        }
        for &Ruling { group, profile, child } in &self.rulings {
            let ways = self.ways_out(setting, group, profile);
            rows.extend(ways[..child].iter().map(|&way| Row::Stays(profile, way)));
            rows.push(
                ways.get(child).map_or(Row::Pays(group, profile), |&way| Row::Gains(profile, way)),
            );
        }
        rows
    }
}
