//! Channels between threads. All carry boxes, so the standard channel is compiled once and not for each message.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

type Message = Box<dyn Any + Send>;

pub(crate) struct Sender<T>(Box<dyn Fn(Message) -> bool + Send>, PhantomData<T>);

/// As an iterator it waits for each message, and ends when the sender is gone.
pub(crate) struct Receiver<T>(mpsc::Receiver<Message>, PhantomData<T>);

/// Sending waits while `capacity` messages are unread.
pub(crate) fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    let (sender, receiver) = mpsc::sync_channel(capacity);
    (
        Sender(Box::new(move |message| sender.send(message).is_ok()), PhantomData),
        Receiver(receiver, PhantomData),
    )
}

/// Sending never waits.
pub(crate) fn unbounded<T>() -> (Sender<T>, Receiver<T>) {
    let (sender, receiver) = mpsc::channel();
    (
        Sender(Box::new(move |message| sender.send(message).is_ok()), PhantomData),
        Receiver(receiver, PhantomData),
    )
}

impl<T: Send + 'static> Sender<T> {
    /// False if the receiver is gone.
    pub(crate) fn send(&self, message: T) -> bool {
        self.0(Box::new(message))
    }
}

impl<T: 'static> Receiver<T> {
    /// The next message, if it comes within `patience`.
    pub(crate) fn within(&self, patience: Duration) -> Result<T, RecvTimeoutError> {
        self.0.recv_timeout(patience).map(|message| *message.downcast().expect("both ends have one type"))
    }
}

impl<T: 'static> Iterator for Receiver<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.within(Duration::MAX).ok()
    }
}

#[test]
fn messages_arrive_in_order_until_an_end_is_gone() {
    for (sender, receiver) in [bounded(2), unbounded()] {
        assert_eq!(receiver.within(Duration::ZERO), Err(RecvTimeoutError::Timeout));
        assert!(sender.send("a") && sender.send("b"));
        assert_eq!(receiver.within(Duration::ZERO), Ok("a"));
        drop(sender);
        assert_eq!(Vec::from_iter(receiver), ["b"]);
    }
    let (sender, _) = bounded(1);
    assert!(!sender.send(()));
}
