//! The library as another crate sees it.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use sparsefactor::{Cancellation, ErrorKind, Factorization, Options, PointSource, Problem, factor};

/// Far more work than a test may take.
const ENDLESS: &str = r#"{"field": "GF(2305843009213693951)", "polynomial": "x^900001 + 3*x^77 + x + 5"}"#;

#[test]
fn another_thread_cancels_a_call() {
    let (handle, mut options) = (Cancellation::default(), Options::default());
    options.cancellation = Some(handle.clone());
    assert_eq!(factor("x^2 - 1".parse().unwrap(), &options).unwrap().factors.len(), 2);

    let ((sender, results), same) = (channel(), options.clone());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.spawn(move || sender.send(factor(ENDLESS.parse().unwrap(), &same)).unwrap());
    assert_eq!(results.recv_timeout(Duration::from_millis(100)), Err(RecvTimeoutError::Timeout));
    handle.cancel();
    let error = results.recv_timeout(Duration::from_secs(120)).unwrap().unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Limit, "the call was cancelled"));

    assert_eq!(factor("x".parse().unwrap(), &options), Err(error));
    assert!(pool.install(|| factor("x^2 - 1".parse().unwrap(), &Options::default())).is_ok());
}

#[test]
fn options_and_results_survive_serialization() {
    let mut options = Options::default();
    (options.max_degree, options.seed) = (Some(3), u64::MAX);
    (options.points, options.timeout) = (PointSource::KlivansSpielman, Some(Duration::from_millis(90_500)));
    let read: Options = serde_json::from_str(&serde_json::to_string(&options).unwrap()).unwrap();
    assert_eq!(format!("{read:?}"), format!("{options:?}"));
    assert_eq!(serde_json::from_str::<Options>(r#"{"max_terms": 4}"#).unwrap().max_terms, Some(4));
    assert!(serde_json::from_str::<Options>(r#"{"max_term": 4}"#).is_err());

    let problem = "(x + 1)^1000000000000000000000000000001 / (x - y)^2".parse().unwrap();
    let result = factor(problem, &options).unwrap();
    let text = serde_json::to_string(&result).unwrap();
    assert!(text.contains(r#""1000000000000000000000000000001""#) && text.contains(r#""-2""#), "{text}");
    assert_eq!(serde_json::from_str::<Factorization>(&text).unwrap(), result);

    assert_eq!(serde_json::to_string(&ErrorKind::Limit).unwrap(), r#""limit""#);
    assert_eq!(serde_json::from_str::<ErrorKind>(r#""input""#).unwrap(), ErrorKind::Input);
}

#[test]
fn only_the_command_names_flags() {
    for (text, flag, instead) in [
        ("x % 7", "give --field", "the key `field`"),
        ("factor(x^2 + 1, gaussian=True)", "and --field", "the key `field`"),
        ("factor(x^2 + 1, modulus=p)", "--field and --modulus", "the keys `field` and `modulus`"),
        ("x + 1\ny + 1", "--lines", "write an operator"),
        ("x + 1\n-y", "--lines", "parse it alone"),
        (r#"{"field": "GF(2^8)", "polynomial": "x + z8"}"#, "--generator z8", "`generator` as z8"),
        (r#"{"field": "GF(2^8)", "polynomial": "x + a"}"#, "--modulus conway", "`modulus` as conway"),
        ("Log[s] + 1", "give --functions", "give the call a name"),
        ("sin x + 1", "give --functions", "give the call a name"),
        ("p.q + 1", "--functions takes", "give the scalar product a name"),
        (ENDLESS, "--timeout", "the timeout of 0.2 s"),
    ] {
        let mut options = Options::default();
        options.timeout = Some(Duration::from_millis(200));
        let said = match text.parse::<Problem>() {
            Ok(problem) if problem.warnings().count() > 0 => problem.warnings().collect(),
            read => read.and_then(|problem| factor(problem, &options)).unwrap_err().to_string(),
        };
        assert!(said.contains(instead) && !said.contains("--"), "{said}");
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_sparsefactor"));
        let output = command.args(["factor", "--timeout", "0.2"]).write_stdin(text).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains(flag), "{output:?}");
    }
}
