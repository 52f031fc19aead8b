using ActorPortfolio.Experiments;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>One way to sum up a measure over a cell's repetitions.</summary>
/// <param name="Name">Its field in JSON, and the start of its columns in CSV.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Of">Reads it.</param>
internal sealed record Statistic(string Name, string Title, Func<Aggregate, double?> Of)
{
    public static Statistic Mean { get; } = new("mean", "Mean", aggregate => aggregate.Sample?.Mean);

    public static Statistic Spread { get; } = new("standardDeviation", "Standard deviation", aggregate => aggregate.Sample?.StandardDeviation);

    public static IReadOnlyList<Statistic> All { get; } =
    [
        Mean,
        new("median", "Median", aggregate => aggregate.Sample?.Median),
        Spread,
        new("best", "Best", aggregate => aggregate.Best),
    ];
}
