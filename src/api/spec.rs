//! The OpenAPI document, made from the handlers and their types.

use utoipa::openapi::path::{Operation, Parameter, ParameterBuilder, ParameterIn};
use utoipa::openapi::schema::{Object, Schema, SchemaType, Type};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{Content, Header, Ref, RefOr, Required, Response};
use utoipa::{OpenApi, PartialSchema};

use super::problem::MEDIA_TYPE;
use super::schemas::Labels;
use super::summary::GameSummary;
use super::{
    Problem, analysis, batches, coverage, events, files, generators, jobs, list, operations, submit,
};
use crate::{Concept, Exact, Method, Options};

#[derive(OpenApi)]
#[openapi(
    info(
        title = "firstmover",
        description = "Submit a game, follow the bounds on its value, and get the strategy that \
            its leader should commit to. Try `POST /v1/jobs` with one of its examples, and use \
            the `id` of the reply in the other routes.",
    ),
    paths(
        submit::submit,
        list::list,
        jobs::get,
        jobs::cancel,
        jobs::delete,
        batches::submit_batch,
        batches::get_batch,
        batches::cancel_batch,
        batches::delete_batch,
        events::progress,
        events::events,
        files::game,
        coverage::coverage,
        files::model,
        files::certificate,
        analysis::evaluate,
        analysis::samples,
        operations::health,
        operations::readiness,
        operations::metrics,
    ),
    components(schemas(Problem, Labels, GameSummary)),
    tags(
        (name = "jobs"),
        (name = "batches"),
        (name = "progress"),
        (name = "planning"),
        (name = "files"),
        (name = "operations"),
    ),
)]
struct Document;

const ANY_JOB_ROUTE: [(&str, &str); 4] = [
    ("400", "A parameter, a header or the body is malformed."),
    ("401", "The service has API keys, and none of them was sent."),
    ("403", "The service has no API keys, and the request came from another site."),
    ("503", "The database is away, or the service is busy."),
];

const NO_JOB: (&str, &str) = ("404", "The caller has no such job.");
const NO_BATCH: (&str, &str) = ("404", "The caller has no such batch.");

const WITH_BODY: [(&str, &str); 4] = [
    ("408", "The body came too slowly."),
    ("413", "The body is too large."),
    ("415", "The `Content-Encoding` is neither gzip nor zstd."),
    ("422", "The input cannot be used, or is over a limit."),
];

pub(super) fn yaml() -> String {
    let mut document = Document::openapi();
    let components = document.components.get_or_insert_default();
    let key = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    components.add_security_scheme("api_key", key);
    generators::simplify(&mut components.schemas);
    for (path, item) in &mut document.paths.paths {
        for operation in [&mut item.get, &mut item.post, &mut item.delete].into_iter().flatten() {
            if path.starts_with("/v1/") {
                add_common(path, operation);
            }
            describe_problems(operation);
        }
        if let Some(submit) = item.post.as_mut().filter(|_| path == "/v1/jobs") {
            let options = option_parameters().into_iter().map(Into::into);
            submit.parameters.get_or_insert_default().extend(options);
        }
    }
    document.to_yaml().expect("the document is plain data")
}

fn add_common(path: &str, operation: &mut Operation) {
    let key = SecurityRequirement::new("api_key", [""; 0]);
    operation.security = Some(vec![SecurityRequirement::default(), key]);
    let absent = if path.starts_with("/v1/batches") { &NO_BATCH } else { &NO_JOB };
    let with_id = path.contains("{id}").then_some(absent);
    let with_body = WITH_BODY.iter().filter(|_| operation.request_body.is_some());
    for &(status, meaning) in ANY_JOB_ROUTE.iter().chain(with_id).chain(with_body) {
        let response = operation.responses.responses.entry(status.to_owned());
        response.or_insert_with(|| Response::new(meaning).into());
    }
}

/// Every error has the same body.
fn describe_problems(operation: &mut Operation) {
    for (status, response) in operation.responses.responses.range_mut("400".to_owned()..) {
        let RefOr::T(response) = response else { continue };
        let problem = Content::new(Some(Ref::from_schema_name("Problem")));
        response.content.insert(MEDIA_TYPE.to_owned(), problem.into());
        if status == "429" || status == "503" {
            let seconds = Header::new(Object::with_type(Type::Integer));
            response.headers.insert("Retry-After".to_owned(), seconds.into());
        }
    }
}

/// Each option is also a query parameter.
fn option_parameters() -> Vec<Parameter> {
    let RefOr::T(Schema::Object(options)) = Options::schema() else {
        unreachable!("the options are a struct");
    };
    let parameter = |(name, schema): (String, RefOr<Schema>)| {
        let field = serde_json::json!(schema);
        let description =
            field["description"].as_str().or(field["oneOf"][0]["description"].as_str());
        let schema = match (name.as_str(), schema) {
            ("concept", _) => Concept::schema(),
            ("method", _) => Method::schema(),
            // Without its default, which Swagger UI would send and so override the body.
            (_, RefOr::T(Schema::Object(field))) => {
                let plain = match field.schema_type {
                    SchemaType::Array(types) => types[0].clone().into(),
                    single => single,
                };
                Object::with_type(plain).into()
            }
            _ => Exact::schema(),
        };
        ParameterBuilder::new()
            .description(description)
            .name(name)
            .parameter_in(ParameterIn::Query)
            .required(Required::False)
            .schema(Some(schema))
            .build()
    };
    options.properties.into_iter().map(parameter).collect()
}
