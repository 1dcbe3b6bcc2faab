//! The product as its users meet it: through the public library and the built command.

/// Compares text with the file under `snapshots/` that is named after the test.
macro_rules! snapshot {
    ($text:expr) => {
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!($text) })
    };
}

mod checking;
mod clush;
mod clusters;
mod contest_input;
mod contest_solving;
mod contest_tools;
mod costs;
#[cfg(unix)]
mod damaged_tables;
mod documentation;
mod doubtful_input;
mod failing_hosts;
mod failing_links;
mod fping;
mod host_files;
mod host_output;
mod hosts;
#[cfg(target_os = "linux")]
mod judge;
mod judge_suite;
mod keeping;
mod keeping_few_moves;
mod layouts;
mod library;
mod limits;
mod live_hosts;
mod measured_input;
mod measured_solving;
mod measurements;
#[cfg(target_os = "linux")]
mod memory;
mod oracle;
mod output;
mod pasted_tables;
mod pipeline;
mod plans;
mod planted;
mod racks;
#[cfg(unix)]
mod real_tools;
mod requests;
mod saved_settings;
mod standbys;
mod support;
mod times;
mod typed_tables;
mod user_text;
mod verdicts;
