//! Enums whose variants have stable names, for JSON, variables and the command line.

use core::fmt;

/// Declares such an enum, with `ALL`, `name`, `Display` and `FromStr`. For the termcap crates only.
///
/// `@hidden` before a variant keeps it out of rustdoc.
#[doc(hidden)]
#[macro_export]
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        $vis:vis enum $type:ident { $($(#[doc = $doc:literal])+ $(@$hidden:ident)? $variant:ident = $name:expr,)+ }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        $vis enum $type { $($(#[doc = $doc])+ $(#[doc($hidden)])? $variant,)+ }

        impl $type {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The stable name, in lower case with underscores.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            /// What it means, in one sentence.
            pub const fn summary(self) -> &'static str {
                match self { $(Self::$variant => [$($doc),+][0].trim_ascii(),)+ }
            }
        }

        impl ::core::fmt::Display for $type {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.name())
            }
        }

        /// Reads a name in any case, with hyphens or underscores.
        impl ::core::str::FromStr for $type {
            type Err = $crate::UnknownName;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let fold = |byte: u8| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() };
                let found = Self::ALL.iter().find(|one| one.name().bytes().eq(text.bytes().map(fold)));
                found.copied().ok_or_else(Default::default)
            }
        }
    };
}

/// The error from parsing a name that is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownName;

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("unknown name")
    }
}

impl core::error::Error for UnknownName {}
