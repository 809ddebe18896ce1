//! The examples of the manual.
#![cfg(unix)]

#[path = "../common/console.rs"]
mod console;

#[test]
fn the_worked_example_goes_from_a_sheet_to_a_week_of_patrols() {
    console::run(include_str!("../../docs/security-games.md"));
}

#[test]
fn the_page_on_the_command_line_shows_real_output() {
    console::run(include_str!("../../docs/command-line.md"));
}

#[test]
fn the_page_on_formats_shows_real_output() {
    console::run(include_str!("../../docs/formats.md"));
}

#[test]
fn the_page_on_sheets_shows_real_output() {
    console::run(include_str!("../../docs/sheets.md"));
}

#[test]
fn the_example_of_patrols_goes_from_a_map_to_a_roster() {
    console::run(include_str!("../../docs/patrols.md"));
}
