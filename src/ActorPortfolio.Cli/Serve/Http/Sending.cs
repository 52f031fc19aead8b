using System.Buffers;
using System.Net.ServerSentEvents;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Reports;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>A server-sent event, with its data as UTF-8.</summary>
internal readonly record struct ServerEvent(string Name, byte[] Data);

/// <summary>The ways to answer a request.</summary>
internal static class Sending
{
    private const int MostWarnings = 10;
    private const int LongestWarning = 500;

    public static async Task SendAsync(this HttpResponse response, string mediaType, byte[] body)
    {
        response.ContentType = MediaTypes.WithCharset(mediaType);
        response.ContentLength = body.Length;
        await response.Body.WriteAsync(body);
    }

    /// <summary>The very bytes of <c>--format json</c>.</summary>
    public static Task SendAsync(this HttpResponse response, IResultView view)
    {
        using var body = new MemoryStream();
        ResultWriter.Write(view, OutputFormat.Json, body);
        return response.SendAsync(MediaTypes.Json, body.ToArray());
    }

    /// <summary>The first call makes the response a stream of events.</summary>
    public static async Task SendEventsAsync(this HttpResponse response, params IEnumerable<ServerEvent> events)
    {
        if (!response.HasStarted)
        {
            response.ContentType = MediaTypes.Events;

            // Or nginx would hold the events back.
            response.Headers["X-Accel-Buffering"] = "no";
        }

        await SseFormatter.WriteAsync(Items(), response.Body, (item, writer) => writer.Write(item.Data));

        async IAsyncEnumerable<SseItem<byte[]>> Items()
        {
            foreach (var (name, data) in events)
            {
                yield return new SseItem<byte[]>(data, name);
            }
        }
    }

    /// <summary>Sets the headers that go with a result's form, and those of the warnings that its body lacks.</summary>
    public static void Describe(this HttpResponse response, ResultFormat format, IEnumerable<string> warnings)
    {
        response.ContentType = MediaTypes.WithCharset(format.MediaType);
        if (format == ResultFormat.Html)
        {
            response.Headers.ContentSecurityPolicy = SecurityHeaders.ReportPolicy;
        }

        response.Headers["ActorPortfolio-Warning"] = AsHeaders([.. warnings]);
    }

    /// <summary>Headers are ASCII, and clients take only so many bytes of them.</summary>
    private static string[] AsHeaders(List<string> warnings)
    {
        var shown = warnings.Take(MostWarnings)
            .Select(warning => warning.Length > LongestWarning ? warning[..LongestWarning] + "..." : warning);
        if (warnings.Count > MostWarnings)
        {
            shown = shown.Append($"The JSON has {warnings.Count - MostWarnings} more warnings.");
        }

        return [.. shown.Select(Uri.EscapeDataString).Select(text => text.Replace("%20", " "))];
    }
}
