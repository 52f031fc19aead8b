using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>A parameter in a route's query, with the ways to read it. Each refusal says what it takes.</summary>
/// <param name="Name">As it is written.</param>
/// <param name="Type">Its type in JSON Schema.</param>
/// <param name="Description">One sentence, with the default.</param>
internal sealed record QueryParameter(string Name, string Type, string Description)
{
    public string? Text(HttpRequest request) => request.Query.TryGetValue(Name, out var text) ? text.ToString() : null;

    public int? Whole(HttpRequest request, int least, int most)
    {
        if (Text(request) is not { } text)
        {
            return null;
        }

        var isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value);
        var isInRange = isWhole && value >= least && value <= most;
        return isInRange ? value : throw Refused($"a whole number from {least} to {most}", text);
    }

    public string? OneOf(HttpRequest request, params string[] choices) =>
        Text(request) is { } text ? Chosen(text, choices) : null;

    public string[] SomeOf(HttpRequest request, params string[] choices) =>
        Array.ConvertAll(Text(request)?.Split(',') ?? [], text => Chosen(text, choices));

    private string Chosen(string text, string[] choices) =>
        choices.Contains(text) ? text : throw Refused($"one of {string.Join(", ", choices)}", text);

    private InputException Refused(string takes, string text) =>
        new($"The query parameter '{Name}' takes {takes}, not '{text}'.");
}
