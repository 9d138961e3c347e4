use std::io::Cursor;

use krilla::image::Image;
use zune_jpeg::{JpegDecoder, zune_core::options::DecoderOptions};

/// Many times what print needs, yet only 36 MB of ordinary pixels.
const MAX_SIDE: usize = 3000;

/// A PNG or JPEG image that is known to decode.
#[derive(Debug, Clone)]
pub struct Logo {
    pub(crate) image: Image,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LogoFormat {
    Png,
    Jpeg,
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
        let image = match LogoFormat::of(&bytes) {
            LogoFormat::Png => {
                check_png(&bytes)?;
                Image::from_png(bytes.into(), true)
            }
            LogoFormat::Jpeg => {
                check_jpeg(&bytes)?;
                Image::from_jpeg(bytes.into(), true)
            }
        };
        Ok(Self { image: image.map_err(broken)? })
    }
}

impl LogoFormat {
    /// By the first bytes alone. Only [`Logo::read`] tells whether it is an image at all.
    pub fn of(bytes: &[u8]) -> Self {
        if bytes.starts_with(b"\x89PNG") { Self::Png } else { Self::Jpeg }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Jpeg => "image/jpeg",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Jpeg => "jpg",
        }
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
