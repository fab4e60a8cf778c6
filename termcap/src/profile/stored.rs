//! The stored form of a profile, which is also what `termcap --json` prints.
//!
//! Keys may be added within a format. A missing key reads as unknown, and a strange one is passed
//! over, so it takes a self-describing format such as JSON.

use std::collections::BTreeMap;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use termcap_db::{ColorDepth, Feature, Features, Name, Question, Questions, UnicodeVersion};
use termcap_parse::evidence::PALETTE_LEN;
use termcap_parse::{Rgb, Theme};

use super::key::FeatureFacts;
use super::{
    Answers, Backend, Clipboard, ColorChoice, Fact, Facts, ImageProtocol, Key, Need, Outcome,
    Palette, Profile, Reach, Source, Status,
};

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Document {
    format: u32,
    #[serde(flatten)]
    facts: Facts,
    #[serde(default)]
    before_overrides: Fact<Box<Facts>>,
    probe: Outcome,
}

impl Serialize for Profile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let facts = Facts { use_color: self.use_color(), ..self.facts };
        let before_overrides = Fact::maybe(self.before_overrides.clone(), Source::Override);
        Document { format: FORMAT, facts, before_overrides, probe: self.outcome }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Profile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Document { format, facts, before_overrides, probe } =
            Document::deserialize(deserializer)?;
        if format != FORMAT {
            return Err(D::Error::custom(format_args!(
                "the profile has format {format}; this release reads {FORMAT}"
            )));
        }
        Ok(Self {
            facts,
            before_overrides: before_overrides.value(),
            outcome: probe,
            input: Default::default(),
        })
    }
}

/// A value with a stored form, in which a name that a later release brought is passed over.
trait Stored: Sized {
    type Form: Serialize + DeserializeOwned;

    fn store(&self) -> Self::Form;

    fn load(form: Self::Form) -> Option<Self>;
}

macro_rules! stored {
    ($($($type:ty),+ as $form:ty: $store:expr, $load:expr;)+) => {$($(
        impl Stored for $type {
            type Form = $form;

            fn store(&self) -> $form {
                let store: fn(&Self) -> $form = $store;
                store(self)
            }

            fn load(form: $form) -> Option<Self> {
                let load: fn($form) -> Option<Self> = $load;
                load(form)
            }
        }
    )+)+};
}

stored! {
    bool, u16, u32, Box<Facts> as Self: Clone::clone, Some;
    Backend, Clipboard, ColorDepth, ImageProtocol, Rgb, Theme, UnicodeVersion as String: ToString::to_string, |name| name.parse().ok();
    Name as String: ToString::to_string, |text| Name::new(&text);
    Features as Vec<String>:
        |features| features.iter().map(|feature| feature.to_string()).collect(),
        |names| Some(names.iter().filter_map(|name| name.parse().ok()).collect());
    Palette as [Option<String>; PALETTE_LEN as usize]:
        |palette| palette.0.map(|color| color.as_ref().map(Rgb::store)),
        |colors| Some(Palette(colors.map(|color| Rgb::load(color?))));
    Need as StoredNeed:
        |need| StoredNeed {
            questions: Question::ALL.iter().filter(|&&it| need.questions.has(it)).map(Question::to_string).collect(),
            features: need.features.store(),
            outer_terminal: need.reach == Reach::OuterTerminal,
        },
        |form| Some(Need {
            questions: Questions::those(|question| form.questions.iter().any(|name| name == question.name())),
            features: Features::load(form.features)?,
            reach: if form.outer_terminal { Reach::OuterTerminal } else { Reach::Nearest },
        });
    Answers as BTreeMap<String, bool>:
        |answers| {
            let known = Question::ALL.iter().filter(|&&question| answers.yes.union(answers.no).has(question));
            known.map(|&question| (question.to_string(), answers.yes.has(question))).collect()
        },
        |map| {
            let with = |answer| Questions::those(|question| map.get(question.name()) == Some(&answer));
            Some(Answers { yes: with(true), no: with(false) })
        };
}

#[derive(Serialize, Deserialize)]
struct StoredNeed {
    questions: Vec<String>,
    features: Vec<String>,
    outer_terminal: bool,
}

#[derive(Serialize, Deserialize)]
struct StoredFact<T> {
    value: Option<T>,
    source: Source,
}

impl<T: Stored + Clone> Serialize for Fact<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredFact { value: self.clone().value().as_ref().map(T::store), source: self.source() }
            .serialize(serializer)
    }
}

impl<'de, T: Stored> Deserialize<'de> for Fact<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match StoredFact::deserialize(deserializer)? {
            StoredFact { value: None, .. } => Ok(Self::UNKNOWN),
            StoredFact { source: Source::None, .. } => {
                Err(D::Error::custom("a fact has a value but no source"))
            }
            StoredFact { value: Some(form), source } => T::load(form)
                .map(|value| Self::new(value, source))
                .ok_or_else(|| D::Error::custom("a fact has an invalid value")),
        }
    }
}

impl Serialize for FeatureFacts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Feature::ALL.iter().map(|&feature| (feature.name(), self[feature])))
    }
}

impl<'de> Deserialize<'de> for FeatureFacts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut features = Self::default();
        for (name, fact) in BTreeMap::<String, Fact<bool>>::deserialize(deserializer)? {
            if let Ok(feature) = name.parse() {
                features[feature] = fact;
            }
        }
        Ok(features)
    }
}

macro_rules! by_name {
    ($($type:ty),+) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let name = String::deserialize(deserializer)?;
                name.parse().map_err(|_| D::Error::custom(format_args!("unknown {} {name:?}", stringify!($type))))
            }
        }
    )+};
}

by_name!(Source, Status, Backend, Clipboard, ColorChoice, ImageProtocol, Key);
