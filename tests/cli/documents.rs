//! The `console` blocks of the documents: each command after `$ ` must print the lines below it.

use std::path::Path;
use std::process::Command;

fn check(document: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(document);
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(&folder).unwrap();
    std::os::unix::fs::symlink(root.join("examples"), folder.join("examples")).unwrap();
    let programs = Path::new(crate::PROGRAM).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());

    let text = std::fs::read_to_string(root.join(document)).unwrap();
    let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let steps: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!steps.is_empty(), "{document} has no command");
    for step in steps {
        // A command goes on over the lines that start with `> `.
        let mut lines = step.lines().peekable();
        let mut command = lines.next().unwrap().to_owned();
        while let Some(more) = lines.next_if(|line| line.starts_with("> ")) {
            command += &format!("\n{}", &more[2..]);
        }
        let script = format!("exec 2>&1\n{command}");
        let output = Command::new("sh")
            .args(["-c", &script])
            .current_dir(&folder)
            .env("PATH", &path)
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(printed.lines().collect::<Vec<_>>(), lines.collect::<Vec<_>>(), "{document}: {command}");
    }
}

#[test]
fn the_manual_shows_what_the_program_prints() {
    [
        "README.md",
        "docs/algorithm.md",
        "docs/black-boxes.md",
        "docs/bounds.md",
        "docs/candidates.md",
        "docs/cli.md",
        "docs/fields.md",
        "docs/formats.md",
        "docs/divides.md",
        "docs/fractions.md",
        "docs/interpolate.md",
        "docs/number-fields.md",
        "docs/papers.md",
        "docs/roots.md",
        "docs/tables.md",
    ]
    .into_iter()
    .for_each(check);
}

#[test]
#[ignore = "needs jq and GNU parallel"]
fn the_recipes_work() {
    check("docs/recipes.md");
}
