using System.Collections;

namespace ActorPortfolio.Experiments;

/// <summary>One option of a grid and its values as typed. A null value leaves the option out.</summary>
internal sealed record GridAxis(string Option, IReadOnlyList<string?> Values);

/// <summary>Each combination of a grid, the last axis changing fastest. A cell is made when it is asked for.</summary>
/// <param name="axes">The grid, of no more cells than an experiment may have runs.</param>
/// <param name="walks">Each cell's windows, negative where they are linked; empty if no cell is a backtest.</param>
internal sealed class GridCells(IReadOnlyList<GridAxis> axes, IReadOnlyList<int> walks) : IReadOnlyList<ExperimentCell>
{
    public IReadOnlyList<GridAxis> Axes => axes;

    public IReadOnlyList<int> Walks => walks;

    public int Count { get; } = axes.Aggregate(1, (cells, axis) => checked(cells * axis.Values.Count));

    public ExperimentCell this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            var walk = walks.Count > 0 ? walks[index] : 1;
            return new ExperimentCell(new Combination(this, index), Math.Abs(walk), Linked: walk < 0);
        }
    }

    public static int WalkOf(ExperimentCell cell) => cell.Linked ? -cell.Windows : cell.Windows;

    /// <summary>A cell for each combination of some options, with all others at their first value.</summary>
    public IEnumerable<int> Across(Func<string, bool> isVaried)
    {
        IEnumerable<int> cells = [0];
        foreach (var axis in axes)
        {
            var values = Enumerable.Range(0, isVaried(axis.Option) ? axis.Values.Count : 1);
            cells = cells.SelectMany(_ => values, (cell, value) => (cell * axis.Values.Count) + value);
        }

        return cells;
    }

    public IEnumerator<ExperimentCell> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private List<KeyValuePair<string, string>> OptionsOf(int index)
    {
        var options = new List<KeyValuePair<string, string>>(axes.Count);
        var stride = Count;
        foreach (var axis in axes)
        {
            stride /= axis.Values.Count;
            if (axis.Values[index / stride % axis.Values.Count] is { } value)
            {
                options.Add(new(axis.Option, value));
            }
        }

        return options;
    }

    /// <summary>A cell's options. Most who ask for a cell want only its windows, and never pay for these.</summary>
    private sealed class Combination(GridCells grid, int cell) : IReadOnlyList<KeyValuePair<string, string>>
    {
        private List<KeyValuePair<string, string>>? options;

        public int Count => Options.Count;

        private List<KeyValuePair<string, string>> Options => options ??= grid.OptionsOf(cell);

        public KeyValuePair<string, string> this[int index] => Options[index];

        public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => Options.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
