//! The text formats that monitors and EPROM programmers take.

use crate::image::Image;

const RECORD_BYTES: usize = 16;

/// The program's bytes in short runs, each with its load address. None crosses a multiple of 64 KB.
fn runs<'i>(image: &'i Image) -> Vec<(u32, &'i [u8])> {
    let mut runs = Vec::new();
    for (_, section) in image.loaded() {
        let (mut address, mut rest) = (section.load_address, &section.bytes[..]);
        while !rest.is_empty() {
            let run;
            (run, rest) = rest.split_at(rest.len().min(RECORD_BYTES - address as usize % RECORD_BYTES));
            runs.push((address, run));
            address = address.wrapping_add(run.len() as u32);
        }
    }
    runs.sort_by_key(|&(address, _)| address);
    runs
}

fn line(start: &str, fields: &[&[u8]], checksum: fn(u8) -> u8) -> String {
    let bytes = fields.concat();
    let sum = bytes.iter().copied().fold(0, u8::wrapping_add);
    let digits: String = bytes.into_iter().chain([checksum(sum)]).map(|byte| format!("{byte:02X}")).collect();
    format!("{start}{digits}\r\n")
}

/// Motorola's S-records, with addresses of the least width that serves.
pub(super) fn s_records(image: &Image) -> Vec<u8> {
    let runs = runs(image);
    let highest = runs.last().map_or(0, |&(address, _)| address).max(image.entry.address);
    let (width, data, end) = match highest {
        ..=0xffff => (2, "S1", "S9"),
        0x1_0000..=0xff_ffff => (3, "S2", "S8"),
        _ => (4, "S3", "S7"),
    };
    let record = |kind, width: usize, address: u32, bytes: &[u8]| {
        line(kind, &[&[(width + bytes.len() + 1) as u8], &address.to_be_bytes()[4 - width..], bytes], |sum| !sum)
    };
    let mut text = record("S0", 2, 0, &[]);
    text.extend(runs.into_iter().map(|(address, bytes)| record(data, width, address, bytes)));
    (text + &record(end, width, image.entry.address, &[])).into_bytes()
}

pub(super) fn intel_hex(image: &Image) -> Vec<u8> {
    const DATA: u8 = 0;
    const END: u8 = 1;
    const UPPER_ADDRESS: u8 = 4;
    const START_ADDRESS: u8 = 5;

    let record = |kind, address: u16, bytes: &[u8]| {
        line(":", &[&[bytes.len() as u8], &address.to_be_bytes(), &[kind], bytes], u8::wrapping_neg)
    };
    let (mut text, mut upper) = (String::new(), 0);
    for (address, bytes) in runs(image) {
        if address >> 16 != upper {
            upper = address >> 16;
            text += &record(UPPER_ADDRESS, 0, &address.to_be_bytes()[..2]);
        }
        text += &record(DATA, address as u16, bytes);
    }
    (text + &record(START_ADDRESS, 0, &image.entry.address.to_be_bytes()) + &record(END, 0, &[])).into_bytes()
}
