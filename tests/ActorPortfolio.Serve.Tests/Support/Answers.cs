using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ActorPortfolio.Serve.Tests.Support;

/// <summary>Reads and checks what the server answers.</summary>
internal static partial class Answers
{
    public static async Task<string> TextAsync(this HttpResponseMessage response)
    {
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{response.StatusCode}: {body}");
        return body;
    }

    public static async Task<JsonNode> JsonAsync(this HttpResponseMessage response) =>
        JsonNode.Parse(await response.TextAsync())!;

    /// <summary>Asserts a problem of that status, whose detail has each phrase and no stack trace.</summary>
    public static async Task<JsonNode> RefusedAsync(
        this Task<HttpResponseMessage> call, HttpStatusCode status, params string[] phrases)
    {
        using var response = await call;
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.StatusCode}: {body}");
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.ToString());
        var problem = JsonNode.Parse(body)!;
        Assert.Equal((int)status, (int)problem["status"]!);
        Assert.DoesNotContain("   at ", body, StringComparison.Ordinal);
        Assert.All(phrases, phrase => Assert.Contains(phrase, (string)problem["detail"]!, StringComparison.Ordinal));
        return problem;
    }

    /// <summary>Returns once the stream has begun. Disposing of the response hangs up.</summary>
    public static Task<HttpResponseMessage> OpenStreamAsync(this HttpClient client, string path, Form? form = null)
    {
        var request = new HttpRequestMessage(form is null ? HttpMethod.Get : HttpMethod.Post, path) { Content = form };
        request.Headers.Accept.ParseAdd("text/event-stream");
        return client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    /// <summary>The events up to the first that meets the condition, or else to the stream's end.</summary>
    public static async Task<List<SseItem<string>>> EventsAsync(
        this HttpResponseMessage response, Func<SseItem<string>, bool>? isLast = null)
    {
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        using var patience = new CancellationTokenSource(Eventually.Patience);
        var events = new List<SseItem<string>>();
        var parser = SseParser.Create(await response.Content.ReadAsStreamAsync());
        await foreach (var item in parser.EnumerateAsync(patience.Token))
        {
            events.Add(item);
            if (isLast?.Invoke(item) == true)
            {
                break;
            }
        }

        return events;
    }

    public static JsonNode Json(this SseItem<string> item) => JsonNode.Parse(item.Data)!;

    /// <summary>JSON as it was printed, but for its times.</summary>
    public static string Timeless(string json) => Seconds().Replace(json, "");

    [GeneratedRegex("""(?<="seconds": )[^,\n]+""")]
    private static partial Regex Seconds();
}
