//! A value with what it rests on.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Override,
    Reply,
    System,
    Database,
    Environment,
    Default,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding<T> {
    pub value: T,
    pub ground: Ground,
}

impl Ground {
    pub fn gives<T>(self, value: T) -> Finding<T> {
        Finding { value, ground: self }
    }

    pub fn may_give<T>(self, value: Option<T>) -> Option<Finding<T>> {
        value.map(|value| self.gives(value))
    }
}

impl Finding<bool> {
    pub fn is_yes(finding: Option<Self>) -> bool {
        finding.is_some_and(|finding| finding.value)
    }
}
