namespace ActorPortfolio.Cli.Serve.Http;

internal static class MediaTypes
{
    public const string Json = "application/json";
    public const string Problem = "application/problem+json";
    public const string Csv = "text/csv";
    public const string Html = "text/html";
    public const string Text = "text/plain";
    public const string Events = "text/event-stream";
    public const string Form = "multipart/form-data";
    public const string Metrics = "text/plain; version=0.0.4";

    /// <summary>JSON is always UTF-8, and text must say so.</summary>
    public static string WithCharset(string type) =>
        type.StartsWith("text/", StringComparison.Ordinal) ? type + "; charset=utf-8" : type;
}
