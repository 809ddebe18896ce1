//! Games whose structure spares the search work: opposed followers, potentials, and attackers who share.

use firstmover::generate::Family;
use firstmover::{Concept, Game, Monitor, Options, Rational, Termination};
use rand::RngExt;
use serde_json::{Value, json};

use crate::forgery::{Certificate, Token, is_refused_for, withstand};
use crate::games::{self, Rng, mapped, pick, seeds};
use crate::support::{
    CONCEPTS, answer, answer_of, assert_encloses, earned, family, fraction, options, problem, read,
};

/// A table times a factor, plus another whose entries do not depend on one axis.
fn shifted(table: &Value, factor: &Rational, shifts: &Value, axis: Option<usize>) -> Value {
    let Value::Array(parts) = table else {
        return mapped(table, &mut |own| own * factor + fraction(shifts.as_str().unwrap()));
    };
    let part = |(at, part)| {
        let shifts = &shifts[if axis == Some(0) { 0 } else { at }];
        shifted(part, factor, shifts, axis.and_then(|axis| axis.checked_sub(1)))
    };
    parts.iter().enumerate().map(part).collect()
}

/// Gives each follower a payoff that moves with a potential.
fn follow(rng: &mut Rng, game: &mut Value, potential: &Value) {
    let sizes = std::iter::successors(potential.as_array(), |table| table[0].as_array());
    let (shape, leader): (Vec<_>, _) = (sizes.map(Vec::len).collect(), game["leader"].clone());
    for follower in (0..shape.len()).filter(|&player| leader != player) {
        let factor = fraction(pick(rng, &["1", "1", "2", "1/3"]));
        let (top, over) = (pick(rng, &[0, 0, 5]), pick(rng, &[1, 7]));
        let shifts = games::table(rng, &shape, top, over);
        game["payoffs"][follower] = shifted(potential, &factor, &shifts, Some(follower));
    }
}

fn opposed(rng: &mut Rng, corners: usize) -> Value {
    let mut game = games::normal_form(rng, corners);
    let leaders = &game["payoffs"][game["leader"].as_u64().unwrap() as usize];
    let loss = mapped(leaders, &mut |payoff| -payoff);
    follow(rng, &mut game, &loss);
    game
}

/// A team, and followers with its payoff as their potential.
fn teams(rng: &mut Rng, actions: usize) -> [Value; 2] {
    let [shared, own] = [(); 2].map(|()| games::table(rng, &[actions; 3], 40, 1));
    let (leader, mut team) = (rng.random_range(0..3), json!({"payoffs": vec![shared.clone(); 3]}));
    (team["payoffs"][leader], team["leader"]) = (own, json!(leader));
    let mut other = team.clone();
    follow(rng, &mut other, &shared);
    [team, other]
}

/// Attackers who share, with enough anchors for pools.
fn sharing(rng: &mut Rng) -> (Value, Options) {
    let (targets, attackers) = pick(rng, &[(7, 2), (8, 2), (4, 3)]);
    let mut game = games::security(rng, targets, attackers);
    game["interaction"] = json!("shared");
    // The defender would like every attack to fail, and so no ceiling rules an anchor out.
    for target in game["targets"].as_array_mut().unwrap() {
        target["covered"] = json!(rng.random_range(20..40));
    }
    if rng.random_bool(0.2) {
        games::widen(rng, &mut game);
    }
    (game, options(pick(rng, &CONCEPTS), games::tolerance(rng)))
}

fn has(proof: &Certificate, tag: u8) -> bool {
    proof.body.contains(&Token::Tag(tag))
}

#[test]
fn opposed_followers_agree_with_brute_force() {
    let mut by_one_lp = 0;
    for mut rng in seeds(100) {
        let corners = pick(&mut rng, &[2, 2, 3]);
        let (json, tolerance) = (opposed(&mut rng, corners), games::tolerance(&mut rng));
        for options in CONCEPTS.map(|concept| options(concept, tolerance)) {
            let (game, found) = (read(&json), answer_of(&json, &options));
            assert_eq!(found, problem(&game, &options).supremum(), "{tolerance}: {json}");
            by_one_lp += usize::from(has(&Certificate::solved(&game, &options), 31));
        }
    }
    assert!(by_one_lp > 100, "{by_one_lp}");
}

fn zero_sum(table: &Value) -> Value {
    json!({"payoffs": [mapped(table, &mut |payoff| -payoff), table]})
}

#[test]
fn a_zero_sum_game_is_worth_to_one_leader_what_it_costs_the_other() {
    for mut rng in seeds(12) {
        let shape = [rng.random_range(20..50), rng.random_range(20..50)];
        let (top, nudge) = (pick(&mut rng, &[2, 100]), fraction(pick(&mut rng, &["0", "1e-20"])));
        let table = mapped(&games::table(&mut rng, &shape, top, 1), &mut |payoff| {
            payoff + &nudge * Rational::from(rng.random_range(-1..2))
        });
        let [first, second] = [0, 1].map(|leader| {
            let mut game = zero_sum(&table);
            game["leader"] = json!(leader);
            answer_of(&game, &options(CONCEPTS[leader], "0")).unwrap()
        });
        assert_eq!((-first.0, first.1), second);
    }
}

#[test]
fn a_stopped_zero_sum_game_has_a_strategy_and_proves_its_bounds() {
    let game = read(&zero_sum(&games::table(&mut seeds(1).next().unwrap(), &[60, 60], 100, 1)));
    let (mut options, mut gaps) = (options(Concept::Pessimistic, "0"), Vec::new());
    let (value, _) = answer(&game, &options).unwrap();
    for nodes in 1..=3 {
        options.node_limit = Some(nodes);
        let solution = firstmover::solve_with(&game, &options, &Monitor::default()).unwrap();
        assert_eq!(solution.termination, Termination::NodeLimit);
        assert_encloses(solution.lower_bound, solution.upper_bound, &value);
        assert!(earned(&game, &options, &solution) <= value);
        firstmover::verify(&game, &solution.certificate.unwrap()[..]).unwrap();
        gaps.push(solution.gap.unwrap());
    }
    assert!(gaps[2] < gaps[0], "{gaps:?}");
}

#[test]
fn a_game_that_is_zero_sum_up_to_rounding_is_proved() {
    let game = family(Family::Opposed, &[16, 16], 1);
    let [worst, best] = CONCEPTS.map(|concept| answer(&game, &options(concept, "0")).unwrap());
    assert_eq!((worst.0, worst.1, best.1), (best.0, false, true));
}

#[test]
fn followers_with_a_potential_are_searched_as_their_team_is() {
    let (options, mut nodes) = (options(Concept::Pessimistic, "0"), [0; 2]);
    for mut rng in seeds(20) {
        let games = teams(&mut rng, 6);
        assert_eq!(answer_of(&games[0], &options), answer_of(&games[1], &options), "{}", games[1]);
        for (nodes, game) in nodes.iter_mut().zip(games.each_ref().map(read)) {
            assert!(has(&Certificate::solved(&game, &options), 8));
            *nodes += firstmover::solve(&game, &options).unwrap().stats.nodes;
        }
    }
    assert!(nodes[0] > 200 && 10 * nodes[1] <= 11 * nodes[0], "{nodes:?}");
}

#[test]
fn small_potential_games_agree_with_brute_force() {
    for mut rng in seeds(60) {
        let mut game = games::normal_form(&mut rng, 2);
        let potential = mapped(&game["payoffs"][0], &mut |_| rng.random_range(0..4).into());
        follow(&mut rng, &mut game, &potential);
        let options = options(Concept::Pessimistic, games::tolerance(&mut rng));
        assert_eq!(
            answer_of(&game, &options),
            problem(&read(&game), &options).supremum(),
            "{game}"
        );
    }
}

/// Units that may take any target are plain resources, but have a search of their own, without pools.
#[test]
fn pools_leave_the_answer_as_another_search_finds_it() {
    let (mut pooled, mut ended) = (0, 0);
    for mut rng in seeds(24) {
        let (game, mut options) = sharing(&mut rng);
        let mut kinds = game.clone();
        kinds["resources"] = json!([{"count": game["resources"]}]);
        options.threads = rng.random_range(1..=2);
        let found = answer_of(&game, &options).map(|(value, _)| value);
        // That search takes long over many ties, and its bounds hold wherever it stops.
        let mut limited = options.clone();
        (limited.node_limit, limited.certificate) = (Some(150), false);
        let other = firstmover::solve(&read(&kinds), &limited).unwrap();
        assert_eq!(other.termination == Termination::NoEquilibrium, found.is_none(), "{game}");
        found.inspect(|value| assert_encloses(other.lower_bound, other.upper_bound, value));
        ended += usize::from(other.termination == Termination::Optimal);
        pooled += usize::from(has(&Certificate::solved(&read(&game), &options), 34));
    }
    assert!(pooled > 8 && ended > 8, "{pooled}, {ended}");
}

#[test]
fn a_weight_or_a_payoff_too_small_for_a_double_scales_the_value_alike() {
    for mut rng in seeds(12) {
        let (mut game, options) = sharing(&mut rng);
        game["interaction"] = json!(pick(&mut rng, &["shared", "shared", "independent"]));
        let [weight, payoff] =
            pick(&mut rng, &[["1e-330", "1e97"], ["1e99", "1e-324"]]).map(fraction);
        let scaled = answer_of(&game, &options).map(|(value, is)| (value * &weight * &payoff, is));
        let scale = |value: &mut Value, factor: &Rational| {
            *value =
                if value.is_null() { Value::Null } else { mapped(value, &mut |own| own * factor) };
        };
        for attacker in game["attackers"].as_array_mut().unwrap() {
            scale(&mut attacker["weight"], &weight);
            scale(&mut attacker["defender_uncovered"], &payoff);
        }
        for target in game["targets"].as_array_mut().unwrap() {
            ["covered", "uncovered"].iter().for_each(|end| scale(&mut target[end], &payoff));
        }
        assert_eq!(answer_of(&game, &options), scaled, "{game}");
    }
}

/// Changes a weight, a factor or a number, or puts a pooled leaf in the place of another.
fn tamper(proof: &mut Certificate, rng: &mut Rng) {
    let places = proof.places(|token| !matches!(token, Token::Tag(0..=4 | 8 | 9 | 31..=34)));
    let at = pick(rng, &places);
    let double = Token::Weight(f64::to_le_bytes(pick(rng, &[0.0, 0.5, 3.0, 1e9])).to_vec());
    let (end, by) = match &proof.body[at] {
        Token::Weight(bytes) if bytes.len() == 8 => (at + 1, vec![double]),
        Token::Weight(_) => (at + 1, vec![Token::Weight(vec![1, rng.random_range(0..4), 1, 1])]),
        Token::Tag(_) => (proof.next_tag(at), vec![Token::Tag(34), Token::Number(0), double]),
        _ => (at + 1, vec![Token::Number(rng.random_range(0..9))]),
    };
    proof.body.splice(at..end, by);
}

fn some_problem(rng: &mut Rng) -> (Value, Options) {
    let [_, potential] = teams(rng, 3);
    match rng.random_range(0..5) {
        0 | 1 => (opposed(rng, 3), options(Concept::Pessimistic, "0")),
        2 | 3 => (potential, options(Concept::Pessimistic, "0")),
        _ => sharing(rng),
    }
}

#[test]
fn a_false_claim_is_refused_however_a_shortcut_is_altered() {
    let mut seen = [0; 3];
    for mut rng in seeds(50) {
        let (game, options) = some_problem(&mut rng);
        let game = read(&game);
        let mut honest = withstand(&mut rng, &game, &options, tamper);
        let used = [31, 32, 33].map(|tag| has(&honest, tag));
        (0..3).for_each(|at| seen[at] += usize::from(used[at]));
        assert_eq!(honest.header["version"], if used.contains(&true) { 4 } else { 1 });
        honest.header["version"] = json!(1);
        assert_eq!(honest.verify(&game).is_err(), used.contains(&true));
    }
    assert!(seen.iter().all(|&count| count > 2), "{seen:?}");
}

/// The same game, but for one payoff of a follower.
fn altered(rng: &mut Rng, game: &Value) -> Game {
    let (mut game, follower) = (game.clone(), usize::from(game["leader"] == 0));
    let mut entry = match game["type"] == "security" {
        true => &mut game["attackers"][0]["uncovered"],
        false => &mut game["payoffs"][follower],
    };
    while entry[0].is_array()
        || entry.as_array().is_some_and(|own| own.len() > 2 || own[0].is_string())
    {
        let at = rng.random_range(0..entry.as_array().unwrap().len());
        entry = &mut entry[at];
    }
    let shift = Rational::from(pick(rng, &[-9, 9]));
    *entry = mapped(entry, &mut |payoff| payoff + &shift);
    read(&game)
}

#[test]
fn a_shortcut_proves_nothing_false_of_another_game_concept_or_tolerance() {
    let mut refused = 0;
    for mut rng in seeds(100) {
        let (json, mut options) = some_problem(&mut rng);
        let mut game = read(&json);
        let mut proof = Certificate::solved(&game, &options);
        match rng.random_range(0..3) {
            0 => game = altered(&mut rng, &json),
            change => {
                let tolerance = pick(&mut rng, &["0", "1", "5"]);
                options = crate::support::options(CONCEPTS[change - 1], tolerance);
                proof.header["pessimistic"] = json!(change == 1);
                proof.header["follower_tolerance"] = json!(tolerance);
            }
        }
        refused += usize::from(is_refused_for(&game, &options, proof));
    }
    assert!(refused > 30, "{refused} refused");
}
