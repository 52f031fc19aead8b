using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>A large grid travels and is stored as its axes, so that no node ever holds all its cells.</summary>
internal static class GridCodec
{
    /// <summary>Null for cells that are listed.</summary>
    public static GridRecord? Encode(IReadOnlyList<ExperimentCell> cells) => cells is GridCells grid
        ? new GridRecord { Axes = { grid.Axes.Select(Encode) }, Walks = { grid.Walks } }
        : null;

    /// <exception cref="FormatException">The record is no grid of an experiment.</exception>
    public static IReadOnlyList<ExperimentCell>? Decode(GridRecord? grid)
    {
        if (grid is null)
        {
            return null;
        }

        var cells = grid.Axes.Aggregate(1.0, (count, axis) => count * axis.Values.Count);
        var hasAllWalks = grid.Walks.Count == 0 || grid.Walks.Count == cells;
        if (cells is not (>= 1 and <= ExperimentPlan.MostRuns) || !hasAllWalks || grid.Walks.Contains(int.MinValue))
        {
            throw new FormatException("its grid has no possible size");
        }

        return new GridCells([.. grid.Axes.Select(Decode)], grid.Walks);
    }

    private static AxisRecord Encode(GridAxis axis) =>
        new() { Option = axis.Option, Values = { axis.Values.Select(EncodeValue) } };

    private static AxisValueRecord EncodeValue(string? text) => text is null ? new() : new() { Text = text };

    private static GridAxis Decode(AxisRecord axis) =>
        new(axis.Option, [.. axis.Values.Select(value => value.HasText ? value.Text : null)]);
}
