//! The library, for the page's worker. Values cross as JSON, whose types are in `page/protocol.ts`.

mod board;
mod engine;
mod lesson;
mod puzzles;

use serde::Serialize;
use wasm_bindgen::prelude::*;

/// JSON text, or an exception.
type Json = Result<String, JsError>;

fn json(value: impl Serialize) -> Json {
    Ok(serde_json::to_string(&value)?)
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(message: &str);
}

/// A panic reaches the script only as `unreachable`, so its message goes to the console first.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
}
