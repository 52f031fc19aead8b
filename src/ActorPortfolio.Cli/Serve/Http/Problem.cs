using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Reports.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>An error as RFC 9457 writes it. Its detail is the command line's message.</summary>
internal sealed record Problem(int Status, string Detail)
{
    public static Problem Of(Exception error, bool isStopping = false) => error switch
    {
        AggregateException { InnerException: { } first } => Of(first, isStopping),
        HttpRefusal refusal => new(refusal.Status, error.Message),
        InputException => new(Status400BadRequest, error.Message),
        BadHttpRequestException malformed => new(malformed.StatusCode, error.Message),
        OperationCanceledException when isStopping => new(Status503ServiceUnavailable, "The server is stopping."),
        UnavailableException => new(Status503ServiceUnavailable, error.Message),
        OutOfMemoryException => new(
            Status500InternalServerError, "The server has not enough memory. Use fewer assets or dates."),
        _ => new(Status500InternalServerError, error.Message),
    };

    /// <param name="warnings">Those that may explain a refusal, such as of assets that were left out.</param>
    public byte[] ToJson(IReadOnlyList<string> warnings) => JsonBytes.OfObject(json =>
    {
        json.WriteString("type", "about:blank");
        json.WriteString("title", ReasonPhrases.GetReasonPhrase(Status));
        json.WriteNumber("status", Status);
        json.WriteString("detail", Detail);
        json.WriteStrings("warnings", warnings);
    });

    public async Task SendAsync(HttpContext http)
    {
        var response = http.Response;
        var json = ToJson(http.Features.Get<Diversion>()?.Warnings ?? []);
        if (!response.HasStarted)
        {
            response.StatusCode = Status;
            AddAdvice(response.Headers);
            await response.SendAsync(MediaTypes.Problem, json);
        }
        else if (response.ContentType == MediaTypes.Events)
        {
            await response.SendEventsAsync(new ServerEvent("error", json));
        }
        else
        {
            // Half a body must not pass for a whole one.
            http.Abort();
        }
    }

    private void AddAdvice(IHeaderDictionary headers)
    {
        if (Status == Status401Unauthorized)
        {
            headers.WWWAuthenticate = "Bearer";
        }

        if (Status is Status429TooManyRequests or Status503ServiceUnavailable)
        {
            headers.RetryAfter = "1";
        }
    }
}
