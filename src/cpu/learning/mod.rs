//! The clause-learning search.
