using ActorPortfolio.Cli.Serve.Http;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Experiments;

/// <summary>A part of the list of experiments, which has the newest first.</summary>
internal sealed record Page(int Offset, int Limit)
{
    private const int DefaultLimit = 100;
    private const int MostLimit = 500;

    private static readonly QueryParameter OffsetParameter =
        new("offset", "integer", "How many experiments to pass over (0).");

    private static readonly QueryParameter LimitParameter =
        new("limit", "integer", $"The most experiments to list, up to {MostLimit} ({DefaultLimit}).");

    public static QueryParameter[] Query => [OffsetParameter, LimitParameter];

    public static Page Of(HttpRequest request) => new(
        OffsetParameter.Whole(request, 0, int.MaxValue) ?? 0,
        LimitParameter.Whole(request, 1, MostLimit) ?? DefaultLimit);

    /// <summary>The query of the page after it; null if it is the last.</summary>
    public string? NextQuery(int total) => Offset < total - Limit ? $"?offset={Offset + Limit}&limit={Limit}" : null;
}
