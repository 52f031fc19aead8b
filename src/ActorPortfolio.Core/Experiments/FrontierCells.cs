using System.Globalization;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

internal static class FrontierCells
{
    /// <summary>A cell for each λ, evenly spaced from 0 (the highest return) to 1 (the least variance).</summary>
    public static ExperimentCell[] For(int points) =>
    [
        .. Enumerable.Range(0, points).Select(point => new ExperimentCell(
            [new("objective", ObjectiveTable.FrontierName), new("lambda", LambdaOf(point, points).ToString(CultureInfo.InvariantCulture))])),
    ];

    public static double LambdaOf(int point, int points) => (double)point / (points - 1);
}
