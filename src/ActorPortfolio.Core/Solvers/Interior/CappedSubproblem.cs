using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Interior;

/// <summary>
/// A subproblem with caps on risk, for the interior method. Its variables are the columns, then one more without
/// limits, from which a tail may be measured.
/// </summary>
internal sealed class CappedSubproblem
{
    // Far above any dual of a problem whose figures are of the order of 1, so no breach is ever worth its price.
    private const double BreachPrice = 1e8;
    private const double Unlimited = 1e6;
    private const double Met = 1e-11;

    // A weight this near to a bound, but not on it, is most likely one whose dual is zero too.
    private const double NearBound = 1e-6;
    private const double OnBound = 1e-13;

    private readonly Model model;
    private readonly Subproblem subproblem;
    private readonly double[] lower;
    private readonly double[] upper;

    // The rows' sides, then the caps, each with the row that it prices and the sign of that price.
    private readonly List<Kink> limits = [];
    private readonly List<(int Row, int Sign)> sides = [];
    private double[] centre;
    private double[] duals = [];

    public CappedSubproblem(Model model, Subproblem subproblem, ReadOnlySpan<double> start)
    {
        this.model = model;
        this.subproblem = subproblem;
        lower = [.. subproblem.Lower, -Unlimited];
        upper = [.. subproblem.Upper, Unlimited];
        centre = [.. start[..subproblem.Count], 0];
        Point = centre;
        foreach (var (index, row) in subproblem.Rows.Index())
        {
            AddSides(index, row);
        }

        limits.AddRange(model.RiskCaps.Select(cap => new Kink(FormOf(cap), Up: 1) { IsLimit = true }));
    }

    /// <summary>The answer of the last solve.</summary>
    public double[] Point { get; private set; }

    public long Work { get; private set; }

    /// <summary>The slope of each hinge of the last solve.</summary>
    public ReadOnlySpan<double> HingeDuals => duals.AsSpan(limits.Count);

    /// <summary>The weights of <see cref="Point"/>, without a cost.</summary>
    public Portfolio Answer() => PortfolioAt(Point);

    /// <summary>The weights at which the duals were found. They may be a hair away from the answer.</summary>
    public Portfolio Centre() => PortfolioAt(centre);

    /// <summary>The curvature of some multiple of x'·matrix·x / 2.</summary>
    public double[] Curvature(CovarianceMatrix matrix, double factor)
    {
        var assets = subproblem.Assets.AsSpan(0, subproblem.Assets.Count(asset => asset < matrix.Count));
        var curvature = new double[lower.Length * lower.Length];
        var entries = new double[assets.Length];
        for (var column = 0; column < assets.Length; column++)
        {
            matrix.Gather(assets[column], assets, entries);
            Vectors.AddScaled(curvature.AsSpan(column * lower.Length, assets.Length), factor, entries);
        }

        return curvature;
    }

    /// <summary>Looks for the least breach. If there must be one, the duals prove it.</summary>
    public bool FindFeasible()
    {
        var programme = new Programme(lower, upper, new Form(new double[lower.Length], 0), [.. limits]);
        (centre, duals) = Solve(programme, stopsAtFeasible: true);
        Point = centre;
        return programme.BreachAt(centre) <= Met;
    }

    public void Minimise(Form objective, IEnumerable<Kink> hinges)
    {
        var priced = limits.Select(limit => limit with { Up = BreachPrice, Down = limit.Down * BreachPrice });
        var programme = new Programme(lower, upper, objective, [.. priced, .. hinges]);
        (centre, duals) = Solve(programme, stopsAtFeasible: false);
        Point = Polished(programme);
    }

    /// <summary>Positive for a row at its lower side, and negative at its upper one, times a factor.</summary>
    public double[] RowDuals(double factor)
    {
        var rows = new double[subproblem.Rows.Length];
        foreach (var (limit, (row, sign)) in sides.Index())
        {
            var dual = limits[limit].Down > 0 ? duals[limit] : Math.Max(duals[limit], 0);
            rows[row] += factor * sign * dual;
        }

        return rows;
    }

    public CapDuals CapDuals(double factor)
    {
        var (assets, weights, _) = Centre();
        var ofCaps = model.RiskCaps.Select((cap, i) => factor * Math.Max(duals[sides.Count + i], 0) / cap.MostSquared);
        return new CapDuals(assets, weights, [.. ofCaps]);
    }

    private Portfolio PortfolioAt(double[] columns)
    {
        var (assets, weights) = subproblem.Holdings(columns, model.Bounds);
        return new Portfolio(assets, weights, 0);
    }

    private void AddSides(int index, SubproblemRow row)
    {
        var isEquation = row.Lower == row.Upper;
        var total = new Form([.. row.Coefficients, 0], 0);
        if (double.IsFinite(row.Upper))
        {
            var excess = total with { Constant = -row.Upper };
            limits.Add(new Kink(excess, Up: 1, Down: isEquation ? 1 : 0) { IsLimit = true });
            sides.Add((index, -1));
        }

        if (double.IsFinite(row.Lower) && !isEquation)
        {
            limits.Add(new Kink(total.Times(-1) with { Constant = row.Lower }, Up: 1) { IsLimit = true });
            sides.Add((index, 1));
        }
    }

    /// <summary>The share by which the squared risk passes the cap's square.</summary>
    private Form FormOf(RiskCap cap)
    {
        var (matrix, linear, constant) = cap.Risk;
        var slopes = new double[lower.Length];
        foreach (var (column, asset) in subproblem.Assets.Index())
        {
            slopes[column] = asset < linear?.Length ? linear[asset] / cap.MostSquared : 0;
        }

        return new Form(slopes, (constant / cap.MostSquared) - 1, Curvature(matrix, 2 / cap.MostSquared));
    }

    /// <summary>Solves for the variables that have room.</summary>
    private (double[] Point, double[] Duals) Solve(Programme programme, bool stopsAtFeasible)
    {
        var all = Enumerable.Range(0, lower.Length);
        int[] free = [.. all.Where(variable => programme.Upper[variable] - programme.Lower[variable] > OnBound)];
        double[] point = [.. programme.Lower];
        Array.ForEach(free, variable => point[variable] = 0);

        var restricted = programme.Restricted(free, point);
        var method = new InteriorPoint(restricted, Vectors.Gathered(centre, free));
        method.Run(stopsAtFeasible ? tried => restricted.BreachAt(tried) <= Met / 10 : null);
        Work += method.Work;
        foreach (var (place, variable) in free.Index())
        {
            point[variable] = Math.Clamp(method.Point[place], lower[variable], upper[variable]);
        }

        return (point, method.Duals);
    }

    /// <summary>
    /// An interior point never reaches a bound, so the weights near one are put on it and the rest solved.
    /// </summary>
    private double[] Polished(Programme programme)
    {
        var narrowed = programme with { Lower = [.. lower], Upper = [.. upper] };
        double[] snapped = [.. centre];
        var moved = 0.0;
        for (var variable = 0; variable < centre.Length; variable++)
        {
            var isNearerToLower = centre[variable] - lower[variable] < upper[variable] - centre[variable];
            var bound = isNearerToLower ? lower[variable] : upper[variable];
            if (Math.Abs(centre[variable] - bound) < NearBound)
            {
                moved += Math.Abs(centre[variable] - bound);
                snapped[variable] = bound;
                narrowed.Lower[variable] = bound;
                narrowed.Upper[variable] = bound;
            }
        }

        var polished = moved <= Tolerances.Dust ? snapped : Solve(narrowed, stopsAtFeasible: false).Point;
        var isNoWorse = programme.CostAt(polished) <= programme.CostAt(centre) + Met;
        return isNoWorse && programme.BreachAt(polished) <= Met ? polished : centre;
    }
}
