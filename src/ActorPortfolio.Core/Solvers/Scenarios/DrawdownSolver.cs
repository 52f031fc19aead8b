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

    private readonly List<Tangent> tangents = [];
    private readonly List<(Range Stretch, double Left)> falls = [];

    // The stretches that decided the last solve, which a neighbouring portfolio mostly shares.
    private readonly List<Range> remembered = [];

    public override void Forget() => remembered.Clear();

    protected override void Minimise(double toBeat)
    {
        Simplex.Clear(2);
        tangents.Clear();
        Level = 0;
        AddTangent(0..0);
        remembered.ForEach(AddTangent);
        var enough = toBeat < 1 ? -PortableMath.Log(1 - toBeat) : double.PositiveInfinity;
        for (var round = 0; round < MostRounds && Level * Table.Scale <= enough && (AddFalls() || round == 0); round++)
        {
            MinimiseLevel();
        }

        var duals = Simplex.HingeDuals();
        remembered.Clear();
        remembered.AddRange(tangents.Where((tangent, index) => duals[index] > 0 && tangent.Slopes.Length > 0).Select(tangent => tangent.Stretch).Distinct().Take(MostRemembered));
    }

    protected override ScenarioDuals OptimalDuals()
    {
        var (duals, weights, constant) = (Simplex.HingeDuals(), new double[Table.Periods], 0.0);
        var total = Math.Max(1, duals.Sum());
        foreach (var (index, tangent) in tangents.Index())
        {
            Vectors.AddScaled(weights.AsSpan(tangent.Stretch), duals[index] / total, tangent.Slopes);
            constant += duals[index] / total * tangent.Constant;
        }

        return new ScenarioDuals(weights, constant, 0, RowDuals(Simplex.Gradient));
    }

    // Adds a tangent for the deepest fall of each spell under water that goes below the level.
    private bool AddFalls()
    {
        var allowed = PortableMath.Exp(-((Level * (1 + 1e-10)) + 1e-11) * Table.Scale);
        falls.Clear();
        var (left, least, peak, trough) = (1.0, allowed, 0, 0);
        for (var period = 0; period < Returns.Length; period++)
        {
            left *= 1 + Returns[period];
            (least, trough) = left < least ? (left, period + 1) : (least, trough);
            if (left >= 1 || period == Returns.Length - 1)
            {
                if (least < allowed)
                {
                    falls.Add((peak..trough, least));
                }

                (left, least, peak) = (1, allowed, period + 1);
            }
        }

        foreach (var (stretch, _) in falls.OrderBy(fall => fall.Left).Take(Set.Size))
        {
            AddTangent(stretch);
        }

        return falls.Count > 0;
    }

    private void AddTangent(Range stretch)
    {
        var slopes = Returns[stretch];
        var (left, constant) = (1.0, 0.0);
        foreach (ref var slope in slopes.AsSpan())
        {
            // A tangent at any positive growth is valid, so a total loss can take one nearby.
            var growth = Math.Max(1 + slope, 1e-6);
            (left, constant, slope) = (left * growth, constant + ((growth - 1) / growth), 1 / growth);
            if (left is < 1e-100 or > 1e100)
            {
                (left, constant) = (1, constant - PortableMath.Log(left));
            }
        }

        constant -= PortableMath.Log(left);
        var hinge = NewRow();
        for (var column = 0; column < Set.Subproblem.Count; column++)
        {
            hinge[column] = -Vectors.Dot(slopes, Table.Column(Set.Subproblem.Assets[column])[stretch]) / Table.Scale;
        }

        hinge[^1] = -1;
        Simplex.Add(hinge, constant / Table.Scale);
        tangents.Add(new Tangent(stretch, slopes, constant));
    }

    /// <summary>The fall over the stretch is at least Constant − Slopes · returns.</summary>
    private sealed record Tangent(Range Stretch, double[] Slopes, double Constant);
}
