using ActorPortfolio.Options;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Experiments;

internal enum ComparedBy
{
    Sharpe,
    Value,
    OutOfSampleSharpe,
}

/// <summary>A cell's place in a comparison. A higher rank sum is better, as in the paper.</summary>
internal sealed record RankedCell(int Cell, double Median, double RankSum);

/// <summary>A signed-rank test of two cells, of which the first has the higher rank sum.</summary>
internal sealed record CellPair(int First, int Second, double PValue, double HolmPValue);

/// <summary>A Friedman test of some cells, with repetitions as its blocks, and the tests of their pairs.</summary>
/// <param name="Slice">The cells.</param>
/// <param name="Metric">What is compared.</param>
/// <param name="Test">Over the repetitions in which every one of the cells has a value.</param>
/// <param name="Ranking">The best first.</param>
/// <param name="Pairs">All of them, or in a large comparison each cell with the best and with the next.</param>
internal sealed record Comparison(GridSlice Slice, ComparedBy Metric, FriedmanTest Test, IReadOnlyList<RankedCell> Ranking, IReadOnlyList<CellPair> Pairs)
{
    public const double Significance = 0.05;
    public const int MostCellsForAllPairs = 20;

    /// <summary>Null where fewer than two cells, or two repetitions, can be compared.</summary>
    public static Comparison? Of(GridSlice slice, IReadOnlyList<CellSummary> summaries, int repetitions)
    {
        // A cell without any result would otherwise take every block with it.
        var cells = slice.Cells.Select(cell => summaries[cell]).Where(cell => cell.Results.Count > 0).ToList();
        if (cells.Count < 2 || cells.Exists(cell => (cell.Backtests is null) != (cells[0].Backtests is null)))
        {
            return null;
        }

        var example = cells[0].Results[0];
        var metric = cells[0].Backtests is not null ? ComparedBy.OutOfSampleSharpe
            : slice.SharesObjective && ObjectiveTable.Find(example.Objective).ValueFigure != ResultFigure.Sharpe ? ComparedBy.Value
            : ComparedBy.Sharpe;
        var blocks = Enumerable.Range(0, repetitions).Where(block => cells.TrueForAll(cell => cell.Observe(metric, block) is not null)).ToArray();
        if (blocks.Length < 2)
        {
            return null;
        }

        var sign = metric != ComparedBy.Value || Measures.Value.HigherIsBetter(example) ? 1 : -1;
        var scores = cells.ConvertAll(cell => Array.ConvertAll(blocks, block => sign * cell.Observe(metric, block).GetValueOrDefault()));
        var test = FriedmanTest.Of(scores);
        var order = Enumerable.Range(0, cells.Count).OrderByDescending(cell => test.RankSums[cell]).ToList();
        var ranking = order.ConvertAll(cell =>
            new RankedCell(cells[cell].Index, Sample.Of(blocks.Select(block => cells[cell].Observe(metric, block)))?.Median ?? double.NaN, test.RankSums[cell]));
        return new Comparison(slice, metric, test, ranking, TestPairs(ranking, order.ConvertAll(cell => scores[cell])));
    }

    private static List<CellPair> TestPairs(List<RankedCell> ranking, List<double[]> scores)
    {
        var count = ranking.Count;
        var pairs = Enumerable.Range(0, count - 1)
            .SelectMany(first => Enumerable.Range(first + 1, first == 0 || count <= MostCellsForAllPairs ? count - first - 1 : 1).Select(second => (First: first, Second: second)))
            .ToList();
        var pValues = pairs.ConvertAll(pair => SignedRankTest.PValue(scores[pair.First], scores[pair.Second]));
        var adjusted = Holm.Adjust(pValues, (long)count * (count - 1) / 2);
        return [.. pairs.Select((pair, i) => new CellPair(ranking[pair.First].Cell, ranking[pair.Second].Cell, pValues[i], adjusted[i]))];
    }
}
