mod bounded;
mod complete;
