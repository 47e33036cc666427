mod bounded;
mod complete;
mod finite;
