//! The `sparsefactor` command.

fn main() -> std::process::ExitCode {
    sparsefactor::command_line()
}
