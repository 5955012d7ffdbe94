//! Inner loops that are compiled once for each vector width, of which one is chosen at run time.

use std::sync::OnceLock;

/// A width of vectors. A wide one comes only from [`Vectors::available`], so holding it shows that
/// the processor has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vectors {
    width: Width,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Width {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

/// Work on arrays of words. `run` and all that it calls must be `#[inline(always)]`, so that the
/// compiler turns their loops into the vectors that each caller enables.
pub(super) trait InnerLoop {
    type Output;

    fn run(self) -> Self::Output;
}

impl Vectors {
    /// The widths that this processor has, widest first. There is always one.
    pub fn available() -> Vec<Self> {
        let widths = [
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx512f").then_some(Width::Avx512),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Width::Avx2),
            Some(Width::Portable),
        ];
        let widths = widths.into_iter().flatten();
        widths.map(|width| Self { width }).collect()
    }

    /// The width to use. Setting `GATESAT_VECTOR` to `avx2` or `portable` chooses a narrower one,
    /// for measuring it.
    pub fn widest() -> Self {
        static CHOSEN: OnceLock<Vectors> = OnceLock::new();

        *CHOSEN.get_or_init(|| {
            let wanted = std::env::var("GATESAT_VECTOR").unwrap_or_default();
            let available = Self::available();
            let named = available
                .iter()
                .find(|vectors| format!("{:?}", vectors.width).eq_ignore_ascii_case(&wanted));
            *named.unwrap_or(&available[0])
        })
    }

    pub fn are_wide(self) -> bool {
        self.width != Width::Portable
    }

    #[allow(unsafe_code)]
    pub fn run<L: InnerLoop>(self, work: L) -> L::Output {
        match self.width {
            // SAFETY: `available` found this feature on the running processor.
            #[cfg(target_arch = "x86_64")]
            Width::Avx512 => unsafe { run_avx512(work) },
            // SAFETY: `available` found this feature on the running processor.
            #[cfg(target_arch = "x86_64")]
            Width::Avx2 => unsafe { run_avx2(work) },
            Width::Portable => work.run(),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn run_avx512<L: InnerLoop>(work: L) -> L::Output {
    work.run()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn run_avx2<L: InnerLoop>(work: L) -> L::Output {
    work.run()
}
