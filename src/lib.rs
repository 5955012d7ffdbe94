//! Reads structural netlists, explains their mistakes, and decides what their outputs can be.

mod circuit;
mod engine;
mod index;
mod limit;
mod table;
mod text;
