use std::io::Cursor;

use krilla::image::Image;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::options::DecoderOptions;

/// Many times what print needs, yet only 36 MB of ordinary pixels.
const MAX_SIDE: usize = 3000;

/// A PNG or JPEG image that is known to decode.
#[derive(Debug, Clone)]
pub struct Logo {
    pub(crate) image: Image,
    media_type: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum LogoError {
    #[error("the file is not a complete PNG or JPEG image")]
    NotAnImage,
    #[error("the image is more than {limit} pixels wide or high")]
    TooManyPixels { limit: usize },
}

impl Logo {
    /// Blocks while it decodes the whole image.
    pub fn read(bytes: Vec<u8>) -> Result<Self, LogoError> {
        // krilla keeps quiet about broken pixels until a PDF is written, or for ever.
        let (image, media_type) = if bytes.starts_with(b"\x89PNG") {
            check_png(&bytes)?;
            (Image::from_png(bytes.into(), true), "image/png")
        } else {
            check_jpeg(&bytes)?;
            (Image::from_jpeg(bytes.into(), true), "image/jpeg")
        };
        Ok(Self { image: image.map_err(broken)?, media_type })
    }

    pub fn media_type(&self) -> &'static str {
        self.media_type
    }
}

fn check_png(bytes: &[u8]) -> Result<(), LogoError> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::EXPAND);
    let header = decoder.read_header_info().map_err(broken)?;
    check_size(header.width as usize, header.height as usize)?;
    let mut reader = decoder.read_info().map_err(broken)?;
    let mut pixels = vec![0; reader.output_buffer_size().ok_or(LogoError::NotAnImage)?];
    reader.next_frame(&mut pixels).map(drop).map_err(broken)
}

fn check_jpeg(bytes: &[u8]) -> Result<(), LogoError> {
    // The decoder's own limits would make a large image look like a broken one.
    let options = DecoderOptions::default()
        .set_strict_mode(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(broken)?;
    let (width, height) = decoder.dimensions().ok_or(LogoError::NotAnImage)?;
    check_size(width, height)?;
    decoder.decode().map(drop).map_err(broken)
}

fn check_size(width: usize, height: usize) -> Result<(), LogoError> {
    if width.max(height) > MAX_SIDE {
        Err(LogoError::TooManyPixels { limit: MAX_SIDE })
    } else if width.min(height) == 0 {
        Err(LogoError::NotAnImage)
    } else {
        Ok(())
    }
}

fn broken<E>(_: E) -> LogoError {
    LogoError::NotAnImage
}
