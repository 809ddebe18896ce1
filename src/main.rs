//! The `firstmover` command.

fn main() -> std::process::ExitCode {
    firstmover::cli::run()
}
