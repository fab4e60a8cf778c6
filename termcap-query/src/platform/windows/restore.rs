//! Leaving a console that is held raw when Ctrl-Break or a panic comes, and taking it again if the
//! program lives on.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::Device;
use crate::platform::{RawMode, RestoreSequences};

/// How long a process that Ctrl-Break is ending gets to end, before it is taken to live on.
const DYING: Duration = Duration::from_millis(200);

static PLAN: Mutex<Option<Plan>> = Mutex::new(None);

struct Plan {
    /// The same console, through handles of its own.
    device: Device,
    sequences: RestoreSequences,
    left_at: Option<std::time::Instant>,
}

fn plan() -> MutexGuard<'static, Option<Plan>> {
    PLAN.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Debug)]
pub(crate) enum SignalRestore {
    Armed,
    Idle,
}

impl SignalRestore {
    pub(crate) fn arm(device: &Device) -> Self {
        match (&mut *plan(), Device::controlling()) {
            (vacant @ None, Ok(twin)) => {
                let device = Device { modes: device.modes, ..twin };
                *vacant =
                    Some(Plan { device, sequences: RestoreSequences::default(), left_at: None });
                Self::Armed
            }
            _ => Self::Idle,
        }
    }

    pub(crate) fn is_armed() -> bool {
        plan().is_some()
    }

    pub(crate) fn update(&self, _: &Device, sequences: RestoreSequences) {
        if let (Self::Armed, Some(plan)) = (self, &mut *plan()) {
            plan.sequences = sequences;
        }
    }

    pub(crate) fn leave() {
        if let Some(plan) = plan().as_mut().filter(|plan| plan.left_at.is_none()) {
            plan.left_at = Some(std::time::Instant::now());
            _ = plan.device.write(&plan.sequences.leaving);
            _ = plan.device.restore();
        }
    }

    pub(crate) fn is_away(&self) -> bool {
        matches!(self, Self::Armed) && plan().as_ref().is_some_and(|plan| plan.left_at.is_some())
    }

    pub(crate) fn has_returned(&self) -> bool {
        let (Self::Armed, Some(plan)) = (self, &mut *plan()) else { return false };
        let lives_on = plan.left_at.take_if(|at| at.elapsed() > DYING).is_some();
        if lives_on {
            _ = plan
                .device
                .enter(RawMode::Session)
                .and_then(|()| plan.device.write(&plan.sequences.returning));
        }
        lives_on
    }
}

impl Drop for SignalRestore {
    fn drop(&mut self) {
        if let Self::Armed = self {
            *plan() = None;
        }
    }
}
