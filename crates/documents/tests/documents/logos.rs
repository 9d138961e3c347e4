use documents::{Document, Logo, LogoError, LogoFormat};

use crate::{reader::Pdf, samples::english};

/// A gradient of 48 by 24 pixels.
const JPEG: &[u8] = include_bytes!("logo.jpg");
const TOO_LARGE: LogoError = LogoError::TooManyPixels { limit: 3000 };

fn translucent_png(width: u32, height: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<_> = (0..width * height).flat_map(|index| [40, 80, 200, index as u8]).collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    bytes
}

/// The columns that pdfimages lists for each image.
fn embedded(logo: Logo) -> Vec<Vec<String>> {
    let pdf = Pdf::latin(&Document { logo: Some(logo), ..english() });
    pdf.assert_tidy();
    let list = pdf.run("pdfimages", &["-list"]);
    list.lines().skip(2).map(|line| line.split_whitespace().map(str::to_owned).collect()).collect()
}

#[test]
fn a_png_of_any_shape_fits_its_box_with_its_proportions_and_transparency() {
    for (width, height) in [(200, 200), (3000, 4), (4, 3000), (340, 84)] {
        let png = translucent_png(width, height);
        assert_eq!(LogoFormat::of(&png).media_type(), "image/png");
        let logo = Logo::read(png).unwrap();
        let images = embedded(logo);
        assert_eq!([&images[0][2], &images[1][2]], ["image", "smask"]);
        let [across, down] =
            [12, 13].map(|column| images[0][column].parse::<f32>().unwrap() / 72.0);
        assert!((across / down - 1.0).abs() < 0.01);
        assert!(width as f32 / across < 171.0 && height as f32 / down < 42.5);
    }
}

#[test]
fn a_jpeg_is_embedded_as_it_is() {
    let logo = Logo::read(JPEG.to_vec()).unwrap();
    assert_eq!(LogoFormat::of(JPEG).media_type(), "image/jpeg");
    assert_eq!(embedded(logo)[0][2..9], ["image", "48", "24", "rgb", "3", "8", "jpeg"]);
}

#[test]
fn broken_files_are_refused_even_when_their_headers_are_sound() {
    let png = translucent_png(64, 64);
    let mut damaged = png.clone();
    damaged[png.len() / 2] ^= 0xff;
    let files: [&[u8]; 6] =
        [b"", b"<svg/>", b"GIF89a", &png[..png.len() / 2], &damaged, &JPEG[..JPEG.len() - 40]];
    for (index, bytes) in files.into_iter().enumerate() {
        assert_eq!(Logo::read(bytes.to_vec()).err(), Some(LogoError::NotAnImage), "file {index}");
    }
}

#[test]
fn huge_images_are_refused_by_their_headers() {
    assert_eq!(Logo::read(translucent_png(1, 3001)).err(), Some(TOO_LARGE));

    let mut header_only = Vec::new();
    drop(png::Encoder::new(&mut header_only, 100_000, 100_000).write_header().unwrap());
    assert_eq!(Logo::read(header_only).err(), Some(TOO_LARGE));

    let mut jpeg = JPEG.to_vec();
    let frame = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    jpeg[frame + 5..frame + 9].fill(0xf0);
    assert_eq!(Logo::read(jpeg).err(), Some(TOO_LARGE));
}
