//! The `warpdoku` command.

fn main() -> std::process::ExitCode {
    warpdoku::cli::main()
}
