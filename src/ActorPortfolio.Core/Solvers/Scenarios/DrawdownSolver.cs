using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Minimises the largest drawdown by cutting planes. The fall over a stretch of periods, −Σ ln(1 + r), is convex in the
/// weights and nearly linear, so a few tangents for each deep stretch describe the maximum over all of them.
/// </summary>
internal sealed class DrawdownSolver(ReturnTable table) : RiskSolver(table)
{
    private const int MostRounds = 400;
    private const int MostRemembered = 64;

    // Above 1, so that raising the level is always cheaper than leaving a tangent above it.
    private const double HingeSlope = 2;

    // A tangent at any positive growth is valid, so a total loss can take one nearby.
    private const double LeastGrowth = 1e-6;

    // The tangent of no periods, which keeps the level from falling below zero.
    private static readonly Range NoPeriods = 0..0;

    private readonly List<Tangent> tangents = [];
    private readonly List<(Range Stretch, double Left)> falls = [];

    // The stretches that decided the last solve, which a neighbouring portfolio mostly shares.
    private readonly List<Range> remembered = [];

    public override void Forget() => remembered.Clear();

    protected override void Minimise(double toBeat)
    {
        Hinges.Clear(HingeSlope);
        tangents.Clear();
        Level = 0;
        AddTangent(NoPeriods);
        remembered.ForEach(AddTangent);

        // The level only rises as tangents are added, so beyond this one the cost cannot be beaten.
        var levelToBeat = toBeat < 1 ? -PortableMath.Log(1 - toBeat) : double.PositiveInfinity;
        for (var round = 0; round < MostRounds && Level * Table.Scale <= levelToBeat; round++)
        {
            var foundFalls = AddFalls();
            if (!foundFalls && round > 0)
            {
                break;
            }

            MinimiseLevel();
        }

        RememberBindingStretches();
    }

    protected override ScenarioDuals OptimalDuals()
    {
        var duals = Hinges.HingeDuals();
        var total = Math.Max(1, duals.Sum());
        var weights = new double[Table.Periods];
        var constant = 0.0;
        foreach (var (index, tangent) in tangents.Index())
        {
            var share = duals[index] / total;
            Vectors.AddScaled(weights.AsSpan(tangent.Stretch), share, tangent.Slopes);
            constant += share * tangent.Constant;
        }

        return DualsWith(weights, constant, ratio: 0);
    }

    private void RememberBindingStretches()
    {
        var duals = Hinges.HingeDuals();
        var binding = tangents.Where((tangent, index) => duals[index] > 0 && tangent.Slopes.Length > 0);
        remembered.Clear();
        remembered.AddRange(binding.Select(tangent => tangent.Stretch).Distinct().Take(MostRemembered));
    }

    /// <summary>Adds tangents for the deepest falls that go beyond the level, and says if there were any.</summary>
    private bool AddFalls()
    {
        var levelWithRounding = (Level * (1 + 1e-10)) + 1e-11;
        FindFalls(allowed: PortableMath.Exp(-levelWithRounding * Table.Scale));
        foreach (var (stretch, _) in falls.OrderBy(fall => fall.Left).Take(Set.Size))
        {
            AddTangent(stretch);
        }

        return falls.Count > 0;
    }

    /// <summary>Lists the deepest fall of each spell under water that leaves less of the peak than allowed.</summary>
    private void FindFalls(double allowed)
    {
        falls.Clear();
        var left = 1.0;
        var least = allowed;
        var peak = 0;
        var trough = 0;
        for (var period = 0; period < Returns.Length; period++)
        {
            left *= 1 + Returns[period];
            if (left < least)
            {
                least = left;
                trough = period + 1;
            }

            var endsSpell = left >= 1 || period == Returns.Length - 1;
            if (endsSpell)
            {
                if (least < allowed)
                {
                    falls.Add((peak..trough, least));
                }

                left = 1;
                least = allowed;
                peak = period + 1;
            }
        }
    }

    private void AddTangent(Range stretch)
    {
        // A copy of the stretch's returns, each of which is replaced by its slope.
        var slopes = Returns[stretch];
        var left = 1.0;
        var constant = 0.0;
        foreach (ref var slope in slopes.AsSpan())
        {
            var growth = Math.Max(1 + slope, LeastGrowth);
            left *= growth;
            constant += (growth - 1) / growth;
            slope = 1 / growth;

            // One logarithm serves many periods, as long as their product stays within range.
            if (left is < 1e-100 or > 1e100)
            {
                constant -= PortableMath.Log(left);
                left = 1;
            }
        }

        constant -= PortableMath.Log(left);
        var hinge = NewRow();
        var assets = Set.Subproblem.Assets;
        for (var column = 0; column < assets.Length; column++)
        {
            hinge[column] = -Vectors.Dot(slopes, Table.Column(assets[column])[stretch]) / Table.Scale;
        }

        hinge[^1] = -1;
        Hinges.Add(hinge, constant / Table.Scale);
        tangents.Add(new Tangent(stretch, slopes, constant));
    }

    /// <summary>The fall over the stretch is at least Constant − Slopes · returns.</summary>
    private sealed record Tangent(Range Stretch, double[] Slopes, double Constant);
}
