//! The definition of the problem, and a solver for two dimensions that uses no LP and no floats.

use firstmover::{Concept, Game, Interaction, Rational};

/// A game, a concept and a tolerance.
pub struct Problem<'a> {
    pub game: &'a Game,
    pub concept: Concept,
    pub tolerance: Rational,
}

type Plane = [Rational; 2];

impl Problem<'_> {
    pub fn responses(&self) -> Vec<Vec<usize>> {
        self.game.follower_actions().into_iter().fold(vec![vec![]], |responses, count| {
            let longer = |start: &Vec<usize>| {
                (0..count).map(|a| [&start[..], &[a]].concat()).collect::<Vec<_>>()
            };
            responses.iter().flat_map(longer).collect()
        })
    }

    /// The payoff of a follower, or with `None` of the leader.
    pub fn payoff(
        &self,
        follower: Option<usize>,
        response: &[usize],
        strategy: &[Rational],
    ) -> Rational {
        self.payoff_at(false, follower, response, strategy)
    }

    /// The same, at the high ends of any intervals or at their low ends.
    fn payoff_at(
        &self,
        high: bool,
        follower: Option<usize>,
        response: &[usize],
        strategy: &[Rational],
    ) -> Rational {
        let mut total = Rational::ZERO;
        match self.game {
            Game::NormalForm(game) => {
                let leader = game.leader();
                let player = follower.map_or(leader, |f| if f < leader { f } else { f + 1 });
                for (action, share) in
                    strategy.iter().enumerate().filter(|(_, share)| !share.is_zero())
                {
                    let actions = [&response[..leader], &[action], &response[leader..]].concat();
                    let index =
                        actions.iter().zip(game.shape()).fold(player, |i, (a, n)| i * n + a);
                    total += game.payoffs().get(index) * share;
                }
            }
            Game::Security(game) => {
                for (index, attacker) in game.attackers().iter().enumerate() {
                    let at = response[index];
                    let Some(target) = game.targets().get(at) else {
                        total += (attacker
                            .abstain_high
                            .clone()
                            .filter(|_| high)
                            .or(attacker.abstain.clone()))
                        .filter(|_| follower == Some(index))
                        .unwrap_or_default();
                        continue;
                    };
                    let shared = game.interaction() == Interaction::Shared;
                    let crowd =
                        if shared { response.iter().filter(|&&t| t == at).count() } else { 1 };
                    let mix = |covered: &Rational, uncovered: &Rational| {
                        &strategy[at] * covered
                            + (Rational::ONE - &strategy[at]) * uncovered / Rational::from(crowd)
                    };
                    if follower == Some(index) {
                        let end = |low: &[Rational], highs: &Option<Vec<Rational>>| {
                            highs.as_deref().filter(|_| high).unwrap_or(low)[at].clone()
                        };
                        total += mix(
                            &end(&attacker.covered, &attacker.covered_high),
                            &end(&attacker.uncovered, &attacker.uncovered_high),
                        );
                    } else if follower.is_none() {
                        let covered = attacker
                            .defender_covered
                            .as_ref()
                            .map_or(&target.covered, |own| &own[at]);
                        let uncovered = attacker
                            .defender_uncovered
                            .as_ref()
                            .map_or(&target.uncovered, |own| &own[at]);
                        total += mix(covered, uncovered) * &attacker.weight;
                    }
                }
            }
            Game::Bayesian(game) => {
                for (index, kind) in game.types().iter().enumerate() {
                    let (table, weight) = match follower {
                        None => (&kind.leader_payoffs, &kind.weight),
                        Some(follower) if follower == index => (&kind.payoffs, &Rational::ONE),
                        Some(_) => continue,
                    };
                    for (row, share) in strategy.iter().enumerate() {
                        total +=
                            table.get(row * kind.actions.len() + response[index]) * share * weight;
                    }
                }
            }
            _ => unreachable!(),
        }
        total
    }

    /// How much each deviation from a response falls short of being taken.
    fn margins<'s>(
        &'s self,
        response: &'s [usize],
        strategy: &'s [Rational],
    ) -> impl Iterator<Item = Rational> + 's {
        self.game.follower_actions().into_iter().enumerate().flat_map(move |(follower, count)| {
            let own = self.payoff_at(true, Some(follower), response, strategy) + &self.tolerance;
            (0..count).map(move |action| {
                let other = [&response[..follower], &[action], &response[follower + 1..]].concat();
                &own - self.payoff(Some(follower), &other, strategy)
            })
        })
    }

    pub fn is_equilibrium(&self, response: &[usize], strategy: &[Rational]) -> bool {
        self.margins(response, strategy).all(|margin| margin >= Rational::ZERO)
    }

    /// Where independent followers have too many profiles to list, the reply of each that the
    /// concept picks.
    fn replies(&self, strategy: &[Rational]) -> Option<Vec<usize>> {
        let actions = self.game.follower_actions();
        let is_independent = match self.game {
            Game::Security(game) => game.interaction() == Interaction::Independent,
            game => matches!(game, Game::Bayesian(_)),
        };
        let reply = |follower: usize| {
            let payoff = |high, player, action| {
                let mut response = vec![0; actions.len()];
                response[follower] = action;
                self.payoff_at(high, player, &response, strategy)
            };
            let own: Vec<_> = (0..actions[follower])
                .map(|action| payoff(false, Some(follower), action))
                .collect();
            let enough = own.iter().max().unwrap() - &self.tolerance;
            let sign = Rational::from(if self.concept == Concept::Pessimistic { 1 } else { -1 });
            (0..own.len())
                .filter(|&action| payoff(true, Some(follower), action) >= enough)
                .min_by_key(|&action| payoff(false, None, action) * &sign)
                .unwrap()
        };
        let is_large = actions.iter().copied().fold(1, usize::saturating_mul) > 64;
        (is_independent && is_large).then(|| (0..actions.len()).map(reply).collect())
    }

    /// What a strategy earns; none if it leaves no equilibrium.
    pub fn earns(&self, strategy: &[Rational]) -> Option<Rational> {
        let responses = self.replies(strategy).map_or_else(|| self.responses(), |only| vec![only]);
        let equilibria = responses.into_iter().filter(|r| self.is_equilibrium(r, strategy));
        let values = equilibria.map(|response| self.payoff(None, &response, strategy));
        if self.concept == Concept::Pessimistic { values.min() } else { values.max() }
    }

    /// The quantities that a strategy must keep at 0 or above.
    fn limits(&self, strategy: &[Rational]) -> Vec<Rational> {
        let total = strategy.iter().fold(Rational::ZERO, |sum, share| sum + share);
        let mut limits = Vec::new();
        if let Game::Security(game) = self.game {
            limits.push(Rational::from(game.resources()) - total);
            for (target, share) in game.targets().iter().zip(strategy) {
                limits.extend([share - &target.min_coverage, &target.max_coverage - share]);
            }
        } else {
            limits.extend([&total - Rational::ONE, Rational::ONE - total]);
            limits.extend_from_slice(strategy);
        }
        for constraint in self.game.constraints() {
            let terms = constraint.coefficients.iter().zip(strategy);
            let total =
                terms.fold(Rational::ZERO, |sum, (coefficient, share)| sum + coefficient * share);
            limits.extend(constraint.min.iter().map(|min| &total - min));
            limits.extend(constraint.max.iter().map(|max| max - &total));
        }
        limits
    }

    pub fn allows(&self, strategy: &[Rational]) -> bool {
        self.limits(strategy).iter().all(|limit| *limit >= Rational::ZERO)
    }

    /// A point of the plane as a strategy over two or three actions, or two targets.
    fn strategy(&self, [x, y]: &Plane) -> Vec<Rational> {
        match (self.game, self.game.strategy_names().len()) {
            (Game::Security(_), 2) => vec![x.clone(), y.clone()],
            (Game::NormalForm(_), 2) => vec![x.clone(), Rational::ONE - x],
            (Game::NormalForm(_), 3) => vec![x.clone(), y.clone(), Rational::ONE - x - y],
            _ => panic!("the strategies do not lie in a plane"),
        }
    }

    /// Each line `a·x + b·y + c = 0` on which an equilibrium, its rank or the polytope can change.
    fn lines(&self) -> Vec<[Rational; 3]> {
        let responses = self.responses();
        let [at_origin, at_x, at_y] = [[0, 0], [1, 0], [0, 1]].map(|point| {
            let strategy = self.strategy(&point.map(Rational::from));
            let values: Vec<_> =
                responses.iter().map(|r| self.payoff(None, r, &strategy)).collect();
            let mut all = self.limits(&strategy);
            all.extend(responses.iter().flat_map(|response| self.margins(response, &strategy)));
            all.extend(
                values.iter().flat_map(|first| values.iter().map(move |second| first - second)),
            );
            all.push(point[1].into());
            all
        });
        let mut lines = Vec::new();
        for ((c, x), y) in at_origin.into_iter().zip(at_x).zip(at_y) {
            let line = [x - &c, y - &c, c];
            lines.extend(
                line[..2]
                    .iter()
                    .find(|entry| !entry.is_zero())
                    .map(|unit| line.each_ref().map(|e| e / unit)),
            );
        }
        lines.sort();
        lines.dedup();
        lines
    }

    /// The supremum and whether it is attained. What a strategy earns is affine on each vertex, edge
    /// and cell that the lines cut out, so it is enough to look at and right around each vertex.
    pub fn supremum(&self) -> Option<(Rational, bool)> {
        let lines = self.lines();
        let mut vertices = Vec::new();
        for (index, [a, b, c]) in lines.iter().enumerate() {
            for [d, e, f] in lines[..index].iter().filter(|[d, e, _]| a * e != b * d) {
                let determinant = a * e - b * d;
                vertices.push([(b * f - c * e) / &determinant, (c * d - a * f) / determinant]);
            }
        }
        vertices.sort();
        vertices.dedup();
        vertices.retain(|vertex| self.allows(&self.strategy(vertex)));
        let tiny = Rational::ONE / Rational::from(1u64 << 50);
        let mut best = None;
        for [x, y] in &vertices {
            let through = lines.iter().filter(|[a, b, c]| (a * x + b * y + c).is_zero());
            let mut along: Vec<Plane> = through.map(|[a, b, _]| [b.clone(), -a]).collect();
            // Sorted by slope and followed by their opposites, the edges go once round the vertex.
            along
                .iter_mut()
                .filter(|edge| **edge < Plane::default())
                .for_each(|edge| *edge = [-&edge[0], -&edge[1]]);
            along.sort_by(|p, q| (&p[1] * &q[0]).cmp(&(&q[1] * &p[0])));
            let edges: Vec<Plane> =
                along.iter().cloned().chain(along.iter().map(|[p, q]| [-p, -q])).collect();
            let cells = edges
                .iter()
                .zip(edges.iter().cycle().skip(1))
                .map(|(p, q)| [&p[0] + &q[0], &p[1] + &q[1]]);
            for [dx, dy] in cells.chain(edges.iter().cloned()).chain([Plane::default()]) {
                let at = |steps: u8| {
                    let step = &tiny * Rational::from(steps);
                    let strategy = self.strategy(&[x + &dx * &step, y + &dy * &step]);
                    self.allows(&strategy).then(|| self.earns(&strategy)).flatten()
                };
                if let Some((near, far)) = at(1).and_then(|near| Some((near, at(2)?))) {
                    best = best.max(Some((&near + &near - &far, far >= near)));
                }
            }
        }
        best
    }
}
