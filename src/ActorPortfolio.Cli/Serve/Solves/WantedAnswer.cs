using ActorPortfolio.Cli.Serve.Http;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Solves;

/// <summary>What a client wants of a solve.</summary>
/// <param name="Format">The form of the result.</param>
/// <param name="IsStream">Whether it comes as events, after those of progress.</param>
/// <param name="Extras">Further forms of the same result, each an event.</param>
/// <param name="ExtrasAfter">Quicker solves leave them out, since their client can simply ask again.</param>
internal sealed record WantedAnswer(ResultFormat Format, bool IsStream, ResultFormat[] Extras, TimeSpan ExtrasAfter)
{
    private static readonly QueryParameter Also = new(
        "also", "string", "In a stream of events: further formats, such as html,csv. Each is an event of its name.");

    private static readonly QueryParameter AlsoAfter = new(
        "also-after", "integer", "Send those only if the solve has taken this many milliseconds (0).");

    public static QueryParameter[] Query => [ResultFormat.Parameter, Also, AlsoAfter];

    public static WantedAnswer Of(HttpRequest request, ServedCommand command)
    {
        var isStream = request.GetTypedHeaders().Accept.Any(type => type.MediaType == MediaTypes.Events);
        var names = Also.SomeOf(request, Array.ConvertAll(command.Formats, format => format.Name));
        var after = AlsoAfter.Whole(request, 0, int.MaxValue);
        if (names.Length > 0 && !isStream)
        {
            throw new InputException($"'also' needs a stream. Send the header 'Accept: {MediaTypes.Events}'.");
        }

        if (names.Length == 0 && after is not null)
        {
            throw new InputException("'also-after' has no effect without 'also'. Add that, or leave it out.");
        }

        return new WantedAnswer(
            ResultFormat.Of(request, command.Formats),
            isStream,
            Array.FindAll(command.Formats, format => names.Contains(format.Name)),
            TimeSpan.FromMilliseconds(after ?? 0));
    }
}
