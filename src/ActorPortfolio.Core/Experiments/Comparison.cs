using ActorPortfolio.Options;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Experiments;

internal enum ComparedBy
{
    Sharpe,
    Value,
    OutOfSampleSharpe,
    OutOfSampleTrackingError,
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
internal sealed record Comparison(
    GridSlice Slice,
    ComparedBy Metric,
    FriedmanTest Test,
    IReadOnlyList<RankedCell> Ranking,
    IReadOnlyList<CellPair> Pairs)
{
    public const double Significance = 0.05;
    public const int MostCellsForAllPairs = 20;

    /// <summary>
    /// Whether every cell gave the same value in each repetition. They are then one observation, however many they are,
    /// and one observation of each cell gives a p-value of 1.
    /// </summary>
    public bool IsRepeated { get; init; }

    /// <summary>Null where fewer than two cells, or two repetitions, can be compared.</summary>
    public static Comparison? Of(GridSlice slice, IReadOnlyList<CellSummary> summaries, int repetitions)
    {
        // A cell without any result would otherwise take every block with it.
        var cells = slice.Cells.Select(cell => summaries[cell]).Where(cell => cell.Results.Count > 0).ToList();
        var mixesKinds = cells.Exists(IsBacktest) && !cells.TrueForAll(IsBacktest);
        if (cells.Count < 2 || mixesKinds)
        {
            return null;
        }

        var metric = MetricOf(slice, cells);
        var blocks = Enumerable.Range(0, repetitions)
            .Where(block => cells.TrueForAll(cell => cell.Observe(metric, block) is not null))
            .ToArray();
        if (blocks.Length < 2)
        {
            return null;
        }

        var sign = HigherIsBetter(metric, cells[0]) ? 1 : -1;
        var scores = cells.ConvertAll(ScoresOf);
        var isRepeated = scores.TrueForAll(IsConstant);
        var test = isRepeated ? FriedmanTest.Of(scores) with { Statistic = 0, PValue = 1 } : FriedmanTest.Of(scores);
        var order = Enumerable.Range(0, cells.Count).OrderByDescending(cell => test.RankSums[cell]).ToList();
        var ranking = order.ConvertAll(
            cell => new RankedCell(cells[cell].Index, MedianOf(cells[cell]), test.RankSums[cell]));
        var pairs = TestPairs(ranking, order.ConvertAll(cell => scores[cell]));
        return new Comparison(slice, metric, test, ranking, pairs) { IsRepeated = isRepeated };

        double[] ScoresOf(CellSummary cell) =>
            Array.ConvertAll(blocks, block => sign * cell.Observe(metric, block).GetValueOrDefault());

        double MedianOf(CellSummary cell) =>
            Sample.Of(blocks.Select(block => cell.Observe(metric, block)))?.Median ?? double.NaN;
    }

    private static bool IsConstant(double[] scores) =>
        Array.TrueForAll(scores, score => Ranks.AreTied(score, scores[0]));

    private static double PValueOf(double[] first, double[] second) =>
        IsConstant(first) && IsConstant(second) ? 1 : SignedRankTest.PValue(first, second);

    private static bool IsBacktest(CellSummary cell) => cell.HeldOut is not null;

    private static bool HigherIsBetter(ComparedBy metric, CellSummary example) => metric switch
    {
        ComparedBy.Value => Measures.Value.HigherIsBetter(example.Results[0]),
        ComparedBy.OutOfSampleTrackingError => false,
        _ => true,
    };

    private static ComparedBy MetricOf(GridSlice slice, List<CellSummary> cells)
    {
        var example = cells[0];
        var allTrack = cells.TrueForAll(cell => cell.Tracks);
        if (IsBacktest(example))
        {
            return allTrack ? ComparedBy.OutOfSampleTrackingError : ComparedBy.OutOfSampleSharpe;
        }

        // The values of different objectives are on different scales.
        if (!slice.SharesObjective && !allTrack)
        {
            return ComparedBy.Sharpe;
        }

        var objective = ObjectiveTable.Find(example.Results[0].Objective);
        return objective.ValueFigure == ResultFigure.Sharpe ? ComparedBy.Sharpe : ComparedBy.Value;
    }

    private static List<CellPair> TestPairs(List<RankedCell> ranking, List<double[]> scores)
    {
        var count = ranking.Count;
        var places = PlacesToTest(count).ToList();
        var pValues = places.ConvertAll(pair => PValueOf(scores[pair.First], scores[pair.Second]));
        var adjusted = Holm.Adjust(pValues, familySize: (long)count * (count - 1) / 2);
        var pairs = new List<CellPair>();
        for (var i = 0; i < places.Count; i++)
        {
            var (first, second) = places[i];
            pairs.Add(new CellPair(ranking[first].Cell, ranking[second].Cell, pValues[i], adjusted[i]));
        }

        return pairs;
    }

    private static IEnumerable<(int First, int Second)> PlacesToTest(int count)
    {
        for (var first = 0; first < count - 1; first++)
        {
            var meetsAllBelow = first == 0 || count <= MostCellsForAllPairs;
            var last = meetsAllBelow ? count - 1 : first + 1;
            for (var second = first + 1; second <= last; second++)
            {
                yield return (first, second);
            }
        }
    }
}
