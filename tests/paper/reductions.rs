//! The two reductions against brute force, and `firstmover generate`.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Game, Options, Rational};

use crate::support::{generated, parse, reference, table};

fn value(game: &Game) -> Rational {
    reference(game, &Options::default()).unwrap().0
}

fn independence_number(vertices: usize, edges: &[(usize, usize)]) -> u32 {
    let independent = |set: &u32| edges.iter().all(|(a, b)| set >> a & set >> b & 1 == 0);
    (0..1u32 << vertices).filter(independent).map(u32::count_ones).max().unwrap()
}

fn assert_worth_its_graph(game: &Game, vertices: usize, edges: &[(usize, usize)]) {
    let number = independence_number(vertices, edges);
    assert_eq!(value(game), Rational::from(number - 1) / Rational::from(number), "{edges:?}");
}

fn pairs(vertices: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..vertices).flat_map(|first| (0..first).map(move |second| (first, second)))
}

#[test]
fn every_graph_on_four_vertices_is_worth_its_independence_number() {
    for chosen in 0..1 << 6 {
        let edges: Vec<_> =
            (0..).zip(pairs(4)).filter(|e| chosen >> e.0 & 1 == 1).map(|e| e.1).collect();
        let lines: Vec<_> = edges.iter().map(|(a, b)| format!("e {} {}", a + 1, b + 1)).collect();
        let file = format!("p edge 4 {}\n{}", edges.len(), lines.join("\n"));
        let game = generate(Family::IndependentSet, &Parameters::from_dimacs(file)).unwrap();
        assert_worth_its_graph(&game, 4, &edges);
    }
}

#[test]
fn a_random_graph_is_worth_its_independence_number() {
    for vertices in 1..=12 {
        let game = generated(Family::IndependentSet, &[vertices], vertices as u64);
        let (payoffs, side) = (table(&game).payoffs().doubles(), vertices + 1);
        let leader = |a: usize, b: usize| payoffs[((2 * side + a) * side + a) * vertices + b];
        let edges: Vec<_> = pairs(vertices).filter(|&(a, b)| leader(a, b) < 0.0).collect();
        assert_worth_its_graph(&game, vertices, &edges);
    }
}

fn is_satisfiable(variables: usize, clauses: &[Vec<i32>]) -> bool {
    let holds =
        |values: u32, literal: &i32| (values >> (literal.abs() - 1) & 1 == 1) == (*literal > 0);
    (0..1 << variables).any(|values| clauses.iter().all(|c| c.iter().any(|l| holds(values, l))))
}

/// Reads each clause off the one action of the followers that makes it false.
fn clauses_of(game: &Game) -> Vec<Vec<i32>> {
    let (game, mut clauses) = (table(game), Vec::new());
    let [side, .., corners] = game.shape()[..] else { panic!() };
    for (action, name) in game.players()[0].actions[..side - 1].iter().enumerate() {
        let agreed = ((3 * side + action) * side + action) * side + action;
        if game.payoffs().doubles()[agreed * corners] < 1.0 {
            let values = name.split_once(": ").unwrap().1.split(", ");
            let literal =
                |value: &str| value.replace("not x", "").replace('x', "-").parse().unwrap();
            clauses.push(values.map(literal).collect());
        }
    }
    clauses
}

#[test]
fn a_formula_is_worth_one_exactly_if_it_is_satisfiable() {
    let mut seen = [false; 2];
    for seed in 0..8 {
        let variables = 1 + seed as usize % 4;
        let game = generated(Family::ThreeSat, &[variables, 2 + seed as usize / 4], seed);
        let satisfiable = is_satisfiable(variables, &clauses_of(&game));
        assert_eq!(value(&game), parse(if satisfiable { "1" } else { "1/1000" }), "seed {seed}");
        seen[usize::from(satisfiable)] = true;
    }
    assert_eq!(seen, [true; 2]);
}

#[test]
fn a_cnf_file_with_short_and_tautological_clauses_keeps_its_answer() {
    for (file, worth) in
        [("p cnf 2 3\n1 2 0\n-1 0\n-2 0", "1/1000"), ("p cnf 2 3\n1 -1 2 0\n-1 0\n-2 0", "1")]
    {
        let game = generate(Family::ThreeSat, &Parameters::from_dimacs(file)).unwrap();
        assert_eq!(value(&game), parse(worth), "{file}");
    }
}

#[test]
fn eight_clauses_of_three_variables_each_can_have_either_answer() {
    for satisfiable in [true, false] {
        let mut parameters = Parameters::new([4, 8], 1);
        parameters.satisfiable = Some(satisfiable);
        let clauses = clauses_of(&generate(Family::ThreeSat, &parameters).unwrap());
        let distinct = |c: &Vec<i32>| pairs(3).all(|(a, b)| c[a].abs() != c[b].abs());
        assert!(clauses.len() == 8 && clauses.iter().all(distinct));
        assert_eq!(is_satisfiable(4, &clauses), satisfiable);
    }
}

fn command(arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_firstmover"));
    command.arg("generate").args(arguments);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn the_command_writes_the_librarys_game_for_every_family() {
    let written = |output: Output| firstmover::formats::read(&output.stdout, &Default::default());
    for &family in Family::ALL {
        let output = command(&[family.name(), "--shape", "9,9,9", "--seed", "5"], "");
        assert!(written(output).unwrap().game == generated(family, &[9, 9, 9], 5), "{family}");
    }
    let output = command(&["independent-set", "--dimacs", "-"], "p edge 3 1\ne 2 3\n");
    assert_eq!(value(&written(output).unwrap().game), parse("1/2"));
}

#[test]
fn the_command_exits_with_2_on_bad_input() {
    for (arguments, input, cause) in [
        (&["uniform"][..], "", "--shape"),
        (&["gaussian", "--shape", "2,2"], "", "uniform"),
        (&["uniform", "--shape", "9000,9000,9000"], "", "limit"),
        (&["three-sat", "--dimacs", "-"], "p cnf 2 1\n1 3 0", "line 2"),
    ] {
        let output = command(arguments, input);
        assert!(String::from_utf8(output.stderr).unwrap().contains(cause), "{arguments:?}");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    }
}
