//! The languages that the judge builds.

use std::path::{Path, PathBuf};

/// What the statement allows, and what a language with a runtime gets in its place.
pub const CONTEST_MEGABYTES: u32 = 16;
const RUNTIME_MEGABYTES: u32 = 256;

/// In a language's arguments, these stand for the source file, the folder that the source came from,
/// and the executable that is built.
pub const SOURCE: &str = "SOURCE";
pub const ITS_FOLDER: &str = "ITS_FOLDER";
pub const BUILT: &str = "BUILT";

/// This checks the syntax, and names the interpreter. A wrapper on the `PATH` may take longer to start
/// than the program takes to run.
const PYTHON_CHECK: &str = "import sys; sys.tracebacklimit = 0; \
    compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec'); print(sys.executable)";

pub struct Language {
    pub name: &'static str,
    endings: &'static [&'static str],
    /// The first of these that is on the `PATH` is used.
    pub compilers: &'static [&'static str],
    pub arguments: &'static [&'static str],
    pub runtime: Runtime,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Runtime {
    Native,
    /// Native, and built once more with the sanitizers.
    Sanitized,
    Java,
    Python,
}

/// Many solutions read a file of their own unless `ONLINE_JUDGE` is defined.
const LANGUAGES: [Language; 5] = [
    Language {
        name: "C",
        endings: &["c"],
        compilers: &["gcc", "cc", "clang"],
        arguments: &[
            "-O2",
            "-w",
            "-DONLINE_JUDGE",
            "-iquote",
            ITS_FOLDER,
            "-xc",
            SOURCE,
            "-o",
            BUILT,
            "-lm",
        ],
        runtime: Runtime::Sanitized,
    },
    Language {
        name: "C++",
        endings: &["cpp", "cc", "cxx", "c++", "C"],
        compilers: &["g++", "c++", "clang++"],
        arguments: &[
            "-O2",
            "-w",
            "-std=gnu++2a",
            "-DONLINE_JUDGE",
            "-iquote",
            ITS_FOLDER,
            "-xc++",
            SOURCE,
            "-o",
            BUILT,
        ],
        runtime: Runtime::Sanitized,
    },
    Language {
        name: "Java",
        endings: &["java"],
        compilers: &["javac"],
        arguments: &[
            "-J-Duser.language=en",
            "-nowarn",
            "-encoding",
            "UTF-8",
            "-cp",
            ".",
            "-d",
            ".",
            SOURCE,
        ],
        runtime: Runtime::Java,
    },
    Language {
        name: "Python",
        endings: &["py"],
        compilers: &["python3", "python"],
        arguments: &["-c", PYTHON_CHECK, SOURCE],
        runtime: Runtime::Python,
    },
    Language {
        name: "Rust",
        endings: &["rs"],
        compilers: &["rustc"],
        arguments: &[
            "-O",
            "--edition=2021",
            "--cap-lints=allow",
            "--crate-name=program",
            SOURCE,
            "-o",
            BUILT,
        ],
        runtime: Runtime::Native,
    },
];

impl Language {
    pub fn of(path: &Path) -> Option<&'static Language> {
        let ending = path.extension()?.to_str()?;
        let with =
            |ending: &str| LANGUAGES.iter().find(|language| language.endings.contains(&ending));
        with(ending).or_else(|| with(&ending.to_lowercase()))
    }

    pub fn compiler(&self) -> Option<PathBuf> {
        self.compilers.iter().find_map(|name| which::which(name).ok())
    }

    pub fn megabytes(&self) -> u32 {
        match self.runtime {
            Runtime::Native | Runtime::Sanitized => CONTEST_MEGABYTES,
            Runtime::Java | Runtime::Python => RUNTIME_MEGABYTES,
        }
    }
}

/// Whether the command only builds a program, and does not run one.
pub fn is_compiler(command: &Path) -> bool {
    let builders = LANGUAGES.iter().filter(|language| language.runtime != Runtime::Python);
    builders
        .flat_map(|language| language.compilers)
        .any(|&name| command.file_name() == Some(name.as_ref()))
}

/// ".c, .cpp, .java, .py, .rs".
pub fn usual_endings() -> String {
    LANGUAGES.map(|language| format!(".{}", language.endings[0])).join(", ")
}
