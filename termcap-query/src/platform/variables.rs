//! The process's environment on Linux, read in one pass.

use std::ffi::{CStr, OsStr, c_char};
use std::fmt;
use std::os::unix::ffi::OsStrExt;

unsafe extern "C" {
    static mut environ: *const *const c_char;
}

/// A copy of the process's variables.
///
/// `std::env::vars_os` allocates twice for each variable, which takes longer than all the rest of
/// a detection from variables. This reads the C library's list, as `getenv` does.
pub struct Variables {
    /// `NAME=value`, one after another.
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Variables {
    /// Makes the copy.
    pub fn of_process() -> Self {
        let (mut text, mut ends) = (Vec::with_capacity(1024), Vec::with_capacity(64));
        // SAFETY: `environ` is null, or a list of C strings that ends in a null pointer. Nothing
        // changes it meanwhile: this thread does not, and the contract of `std::env::set_var`
        // forbids calling that while other threads may read the environment.
        unsafe {
            let mut entry = environ;
            while !entry.is_null() && !(*entry).is_null() {
                text.extend_from_slice(CStr::from_ptr(*entry).to_bytes());
                ends.push(text.len());
                entry = entry.add(1);
            }
        }
        Self { text, ends }
    }

    /// Each name and value.
    pub fn iter(&self) -> impl Iterator<Item = (&OsStr, &OsStr)> {
        let mut start = 0;
        self.ends.iter().filter_map(move |&end| {
            let entry = self.text.get(std::mem::replace(&mut start, end)..end)?;
            let (name, rest) = entry.split_at(entry.iter().position(|&byte| byte == b'=')?);
            Some((OsStr::from_bytes(name), OsStr::from_bytes(rest.get(1..)?)))
        })
    }
}

/// Shows no values: they may be secrets.
impl fmt::Debug for Variables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|(name, _)| name)).finish()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_copy_agrees_with_the_standard_library() {
        let copy = super::Variables::of_process();
        assert!(
            copy.iter().map(|(name, value)| (name.into(), value.into())).eq(std::env::vars_os())
        );
    }
}
