//! Variables, literals, and tables indexed by them.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Not};

/// A live candidate: true if its cell holds its symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variable(pub u32);

impl Variable {
    pub fn placed(self) -> Literal {
        Literal(self.0 << 1)
    }

    pub fn eliminated(self) -> Literal {
        !self.placed()
    }
}

/// The claim that a candidate is placed, or that it is eliminated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Literal(pub u32);

impl Literal {
    pub fn variable(self) -> Variable {
        Variable(self.0 >> 1)
    }

    pub fn is_placement(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Something numbered densely from 0.
pub(super) trait Key: Copy {
    fn index(self) -> usize;
}

impl Key for Variable {
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Key for Literal {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A value for each key.
#[derive(Clone)]
pub(super) struct Map<K, V>(Box<[V]>, PhantomData<K>);

impl<K, V: Clone> Map<K, V> {
    pub fn filled(value: V, len: usize) -> Self {
        Self(vec![value; len].into(), PhantomData)
    }
}

impl<K, V> FromIterator<V> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        Self(values.into_iter().collect(), PhantomData)
    }
}

impl<K: Key, V> Index<K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.0[key.index()]
    }
}

impl<K: Key, V> IndexMut<K> for Map<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.0[key.index()]
    }
}

impl<K, V> Deref for Map<K, V> {
    type Target = [V];

    fn deref(&self) -> &[V] {
        &self.0
    }
}

impl<K, V> DerefMut for Map<K, V> {
    fn deref_mut(&mut self) -> &mut [V] {
        &mut self.0
    }
}
