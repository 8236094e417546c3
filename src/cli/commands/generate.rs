//! `warpdoku generate`

use std::time::Instant;

use crate::cli::failure::{Exit, Failure, say};
use crate::cli::flags::{OutputFlags, SearchFlags, one_of, shape, share};
use crate::cli::output::Meter;
use crate::cli::output::Outlet;
use crate::cli::session::{Session, pass_on_warning};
use crate::format::{Alphabet, Label, OutputFormat, RowKind};
use crate::generate::{Generator, Symmetry};
use crate::grid::Shape;
use crate::logic::Grade;
use crate::solver::Portion;

/// Make puzzles that have exactly one solution and no given to spare
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  warpdoku generate --count 10 --seed 1 --difficulty hard --symmetry half-turn"
)]
pub(in crate::cli) struct Generate {
    /// How many
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// The same seed gives the same puzzles on every back end [default: drawn, and reported]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Boxes of H rows by W columns
    #[arg(long = "box", value_name = "HxW", default_value = "3x3", value_parser = shape)]
    shape: Shape,
    /// The symmetry of the givens' places
    #[arg(long, value_name = "K", default_value = "none", value_parser = one_of(&Symmetry::ALL, Symmetry::name))]
    symmetry: Symmetry,
    /// Only puzzles that `rate` gives this grade
    #[arg(long, value_name = "D", value_parser = one_of(&Grade::ALL, Grade::name))]
    difficulty: Option<Grade>,
    /// Blank this share (0 to 1) of a full grid at random instead; uniqueness is not promised
    #[arg(long, value_name = "R", value_parser = share, conflicts_with = "difficulty")]
    mask_rate: Option<f64>,
    /// Write each solution beside its puzzle, as a puzzle,solution CSV (the same as --format csv)
    #[arg(long, conflicts_with = "format")]
    solutions: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Generate {
    pub fn run(mut self) -> Result<Exit, Failure> {
        if self.solutions {
            self.output.format = Some(OutputFormat::Csv);
        }
        let mut generator = self.generator();
        let mut session = Session::open(&self.search, &self.output)?;
        let mut output = Outlet::create(self.output.path())?;
        let (writer, mut out) = (self.output.writer(RowKind::Generated), Vec::new());
        writer.header(&mut out);

        let progress = Meter::start("puzzles", None);
        let mut portion = Portion::new(session.solver.batch_sizes(self.shape), Portion::SHARED);
        let (mut index, mut may_have_spares) = (0, false);
        while index < self.count {
            let (start, count) = (Instant::now(), (self.count - index).min(portion.size() as u64));
            for made in generator.generate(&mut session.solver, count as usize)? {
                index += 1;
                may_have_spares |= !made.is_minimal;
                let label = Label { index, title: None, alphabet: Alphabet::Digits };
                writer.puzzle(&mut out, label, &made.puzzle, Some(&made.solution));
            }
            portion.observe(count as usize, start.elapsed());
            // A GPU that has been opened meanwhile takes larger batches.
            portion.set_bounds(session.solver.batch_sizes(self.shape));
            output.write(&std::mem::take(&mut out), count)?;
            pass_on_warning(&session.solver);
            progress.set(index, Some(self.count));
        }
        output.write(&out, 0)?;
        if may_have_spares && self.mask_rate.is_none() {
            say(super::minimize::MAY_NOT_BE_MINIMAL);
        }
        Ok(Exit::Success)
    }

    fn generator(&self) -> Generator {
        let seed = self.seed.unwrap_or_else(|| {
            let seed = rand::random::<u32>().into();
            say(format_args!("seed {seed}"));
            seed
        });
        let generator = Generator::new(self.shape, seed).symmetry(self.symmetry);
        match (self.difficulty, self.mask_rate) {
            (Some(grade), _) => generator.grade(grade),
            (None, Some(share)) => generator.mask_rate(share),
            (None, None) => generator,
        }
    }
}
