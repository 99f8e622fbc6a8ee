//! Reading and writing the caller's memory. A null pointer is an error; any other must be valid for what is asked.

use std::ffi::{CStr, c_char, c_int};
use std::{io, ptr, slice};

use libc::FILE;

use crate::abi::*;

/// `count` items. The pointer may be null if there are none.
pub unsafe fn array<'a, T>(items: *const T, count: u32) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    require!(count <= YICES_MAX_ARITY, fail(TOO_MANY_ARGUMENTS).value(count));
    require!(!items.is_null(), MCSAT_ERROR_INVALID_POINTER);
    Ok(unsafe { slice::from_raw_parts(items, count as usize) })
}

/// Like [`array`], but null means no items.
pub unsafe fn optional_array<'a, T>(items: *const T, count: u32) -> Result<&'a [T]> {
    unsafe { array(items, if items.is_null() { 0 } else { count }) }
}

pub unsafe fn read<'a, T>(item: *const T) -> Result<&'a T> {
    Ok(unsafe { item.as_ref() }.ok_or(MCSAT_ERROR_INVALID_POINTER)?)
}

pub unsafe fn change<'a, T>(item: *mut T) -> Result<&'a mut T> {
    Ok(unsafe { item.as_mut() }.ok_or(MCSAT_ERROR_INVALID_POINTER)?)
}

/// The id and the tag of each node. The tags are read as numbers, since C may store any.
pub unsafe fn nodes<'a>(nodes: *const yval_t, count: u32) -> Result<&'a [[i32; 2]]> {
    unsafe { array(nodes.cast(), count) }
}

pub unsafe fn node(node: *const yval_t) -> Result<[i32; 2]> {
    Ok(unsafe { nodes(node, 1) }?[0])
}

pub unsafe fn text<'a>(text: *const c_char) -> Result<&'a CStr> {
    Ok(unsafe { optional_text(text) }.ok_or(MCSAT_ERROR_INVALID_POINTER)?)
}

pub unsafe fn optional_text<'a>(text: *const c_char) -> Option<&'a CStr> {
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

/// A text that is matched against keywords or digits. If it is not UTF-8, it matches none.
pub unsafe fn word<'a>(word: *const c_char) -> Result<&'a str> {
    Ok(unsafe { text(word) }?.to_str().unwrap_or("\u{fffd}"))
}

pub unsafe fn optional_word<'a>(text: *const c_char) -> Option<&'a str> {
    unsafe { word(text) }.ok()
}

/// Fails on null. A call with several results checks the later places first, so that it writes all or nothing.
pub fn present<T>(place: *const T) -> Result<()> {
    require!(!place.is_null(), MCSAT_ERROR_INVALID_POINTER);
    Ok(())
}

pub unsafe fn write<T>(place: *mut T, value: T) -> Result<()> {
    present(place).map(|()| unsafe { place.write(value) })
}

pub unsafe fn write_pair<A, B>(first: *mut A, second: *mut B, (a, b): (A, B)) -> Result<()> {
    present(second)?;
    unsafe { write(first, a).and_then(|()| write(second, b)) }
}

pub unsafe fn write_all<T>(places: *mut T, values: impl IntoIterator<Item = T>) -> Result<()> {
    values.into_iter().enumerate().try_for_each(|(index, value)| unsafe { write(places.wrapping_add(index), value) })
}

/// Memory from `malloc`, or `realloc` if there is an `old` block.
pub unsafe fn allocate<T>(old: *mut T, bytes: usize) -> Result<*mut T> {
    let block = unsafe { libc::realloc(old.cast(), bytes) };
    require!(!block.is_null(), fail(INTERNAL_EXCEPTION).because("out of memory"));
    Ok(block.cast())
}

pub unsafe fn free<T>(block: *mut T) {
    unsafe { libc::free(block.cast()) }
}

/// A copy of `text` that [`free`] releases.
pub fn new_string(text: impl AsRef<[u8]>) -> Result<*mut c_char> {
    let bytes = text.as_ref();
    let copy = unsafe { allocate::<u8>(ptr::null_mut(), bytes.len() + 1) }?;
    unsafe { write_all(copy, bytes.iter().copied().chain([0])) }?;
    Ok(copy.cast())
}

/// The layout that the three kinds of vector share.
#[repr(C)]
pub struct Vector<T> {
    capacity: u32,
    size: u32,
    data: *mut T,
}

/// A C type with the layout of a [`Vector`].
pub trait IsVector {
    type Item: Copy;
}

impl IsVector for term_vector_t {
    type Item = term_t;
}

impl IsVector for type_vector_t {
    type Item = type_t;
}

impl IsVector for yval_vector_t {
    type Item = yval_t;
}

pub unsafe fn init_vector<V: IsVector>(vector: *mut V) -> Result<()> {
    unsafe { write(vector.cast(), Vector::<V::Item> { capacity: 0, size: 0, data: ptr::null_mut() }) }
}

pub unsafe fn delete_vector<V: IsVector>(vector: *mut V) -> Result<()> {
    unsafe {
        free(read(vector.cast::<Vector<V::Item>>())?.data);
        init_vector(vector)
    }
}

/// Makes `items` the content of `vector`.
pub unsafe fn fill<V: IsVector>(vector: *mut V, items: impl IntoIterator<Item = V::Item>) -> Result<()> {
    let vector = unsafe { change(vector.cast::<Vector<V::Item>>()) }?;
    let items: Vec<_> = items.into_iter().collect();
    let size = u32::try_from(items.len()).map_err(|_| fail(TOO_MANY_ARGUMENTS).value(items.len()))?;
    if size > vector.capacity {
        vector.data = unsafe { allocate(vector.data, size_of_val(&items[..])) }?;
        vector.capacity = size;
    }
    vector.size = size;
    unsafe { write_all(vector.data, items) }
}

/// Where text is printed.
#[derive(Clone, Copy)]
pub enum Sink {
    Stream(*mut FILE),
    Descriptor(c_int),
}

impl Sink {
    /// Writes and flushes `bytes`.
    pub unsafe fn send(self, mut bytes: &[u8]) -> Result<()> {
        match self {
            Self::Stream(stream) => {
                present(stream)?;
                let written = unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), stream) };
                require!(written == bytes.len() && unsafe { libc::fflush(stream) } == 0, OUTPUT_ERROR);
            }
            Self::Descriptor(descriptor) => {
                while !bytes.is_empty() {
                    let written = unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len()) };
                    let is_interrupted = written < 0 && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted;
                    require!(written > 0 || is_interrupted, OUTPUT_ERROR);
                    bytes = &bytes[written.max(0) as usize..];
                }
            }
        }
        Ok(())
    }
}
