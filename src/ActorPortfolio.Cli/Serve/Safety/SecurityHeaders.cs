using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Safety;

/// <summary>What every response tells a browser that it must not do.</summary>
internal static class SecurityHeaders
{
    /// <summary>A report has inline styles and no scripts.</summary>
    public const string ReportPolicy = ReportRules + "frame-ancestors 'none'; sandbox";

    /// <summary>The same for the empty page that the dashboard fills with a report.</summary>
    public const string ReportFramePolicy = ReportRules + "frame-ancestors 'self'";

    private const string ReportRules =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; ";

    // With Trusted Types and no policy for them, a browser refuses to parse any text as HTML or as a script.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    public static void AddTo(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }
}
