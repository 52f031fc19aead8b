using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Splits;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>
/// Branch and bound on the perspective relaxation of one split. It goes depth first, so that each node starts from its
/// parent's state, and leaves the exact weights of a settled node to the plain solver. It serves one thread, and what
/// it gives for a subtree never depends on earlier ones.
/// </summary>
internal sealed class PerspectiveTree
{
    private const int MostPricesTried = 4;
    private const double PriceAccuracy = 0.15;

    private readonly Model model;
    private readonly QuadraticForm form;
    private readonly IBranching plain;
    private readonly NodeSolver solver;
    private readonly DualBound bound;
    private readonly NodePath path;
    private readonly bool splitsCounts;

    /// <param name="model">The problem.</param>
    /// <param name="form">The same as a quadratic form.</param>
    /// <param name="split">Of that form.</param>
    /// <param name="open">The stances open at the root, which no node goes beyond.</param>
    public PerspectiveTree(Model model, QuadraticForm form, Split split, Stance[] open)
    {
        this.model = model;
        this.form = form;
        splitsCounts = form.BuyInsCrowd();
        plain = IBranching.For(Relaxations.For(model), model.Bounds);
        path = new NodePath(form, split, open);
        solver = new NodeSolver(form, split, path.Root.Columns.Count);
        bound = solver.Bound;
        path.Root.CountPrice = solver.FirstPrice;
        Solve(path.Root, double.PositiveInfinity, mostPrices: 20, accuracy: 0.01);
        RootBound = form.CostOf(bound.Level);
    }

    /// <summary>No portfolio within the root's stances costs less.</summary>
    public double RootBound { get; }

    public long Work => path.Work + solver.Work + plain.Work;

    /// <summary>
    /// The root's stances, without the columns that its bound shows no portfolio below some cost to hold.
    /// </summary>
    public Stance[] RootBelow(double cost)
    {
        var point = path.Begin();
        bound.Evaluate(point);
        var cutoff = form.LevelOf(cost);
        if (bound.Level < cutoff && double.IsFinite(bound.Level))
        {
            bound.BarCostly(point, cutoff);
        }

        return path.StancesOf(point);
    }

    /// <param name="subtree">Nodes within the root's stances.</param>
    /// <param name="incumbent">The best portfolio known.</param>
    /// <param name="gap">A node is closed when it cannot gain this share on the best portfolio.</param>
    /// <param name="horizon">It is also closed when its bound reaches this cost.</param>
    public SubtreeResult Explore(Subtree subtree, Portfolio incumbent, double gap, double horizon)
    {
        var started = Work;
        var visit = new Visit(form, incumbent, gap, horizon, started + subtree.MostWork, subtree.MostSolves);
        foreach (var node in subtree.Nodes)
        {
            if (visit.IsSpent(Work))
            {
                visit.Open.Add(node);
                continue;
            }

            path.Begin(node);
            Search(visit, depth: 0, node.Bound);
        }

        var found = ReferenceEquals(visit.Best, incumbent) ? null : visit.Best;
        return new SubtreeResult([.. visit.Open], visit.ClosedBound, found, visit.Solves, Work - started);
    }

    /// <summary>
    /// Holds one column in a child, then bars it and goes on, until the node is closed or the budget spent.
    /// </summary>
    /// <param name="visit">The subtree's tally.</param>
    /// <param name="depth">The node's place on the path.</param>
    /// <param name="known">A bound on the node's cost.</param>
    private void Search(Visit visit, int depth, double known)
    {
        var point = path.At(depth);
        while (known < visit.Cutoff && point.HeldCount + point.OpenCount >= point.Holdings.Fewest)
        {
            if (visit.IsSpent(Work))
            {
                var stances = Node.Pack(path.StancesOf(point));
                visit.Open.Add(new Node(stances, new Relaxed(null, known)) { Holdings = point.Holdings });
                return;
            }

            Turns.Offer();
            visit.Solves++;
            Solve(point, visit.CutoffLevel, MostPricesTried, PriceAccuracy);
            if (bound.Level >= visit.CutoffLevel)
            {
                return;
            }

            known = Math.Max(known, form.CostOf(bound.Level));
            if (double.IsFinite(bound.Level))
            {
                bound.BarCostly(point, visit.CutoffLevel);
            }

            if (CountToSplitAt(point) is { } count)
            {
                path.ChildOf(depth).Holdings = point.Holdings with { Most = count };
                Search(visit, depth + 1, known);
                point.Holdings = point.Holdings with { Fewest = count + 1 };
                continue;
            }

            var column = ChooseColumn(point);
            if (column < 0 || form.OmitsLimits)
            {
                (column, known) = AskPlain(visit, point, column, known);
            }

            if (column < 0)
            {
                return;
            }

            var without = form.CostOf(bound.Without(column));
            path.ChildOf(depth).Hold(column);
            Search(visit, depth + 1, known);
            point.Bar(column);
            known = without > known ? without : known;
        }
    }

    private void Solve(NodePoint point, double cutoff, int mostPrices, double accuracy)
    {
        path.Tighten(point);
        for (var tried = 1; ; tried++)
        {
            var error = solver.Solve(point, cutoff);
            if (bound.Level >= cutoff || error <= accuracy || tried == mostPrices)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Where buy-ins take most of the budget, a relaxation gains most from holding, say, ten assets and a half. No
    /// decision on one asset ends that, but one between ten and eleven does.
    /// </summary>
    private int? CountToSplitAt(NodePoint point)
    {
        if (!splitsCounts)
        {
            return null;
        }

        var held = point.HeldCount + NodeRows.SharesHeld(point);
        var count = (int)held;
        var isFraction = held - count is > 0.01 and < 0.99;
        return isFraction && count >= point.Holdings.Fewest && count < point.Holdings.Most ? count : null;
    }

    /// <summary>
    /// The open column that carries the most of its own variance, since barring it moves the bound most.
    /// </summary>
    private static int ChooseColumn(NodePoint point)
    {
        var columns = point.Columns;
        var chosen = -1;
        var highest = 0.0;
        foreach (var column in point.Support)
        {
            var size = point.Sizes[column];
            var score = columns.Diagonal[column] * size * size;
            if (score > highest && point.Statuses[column] == ColumnStatus.Open)
            {
                chosen = column;
                highest = score;
            }
        }

        return chosen;
    }

    /// <summary>Solves a node's plain relaxation, which alone has the true variance and every limit.</summary>
    /// <returns>The column to branch on, or −1 if the node is closed; and the node's bound.</returns>
    private (int Column, double Bound) AskPlain(Visit visit, NodePoint point, int preferred, double known)
    {
        var open = path.StancesOf(point);
        if (open.Contains(Stance.None) || !plain.Propagate(open))
        {
            return (-1, known);
        }

        var relaxed = plain.Solve(open, visit.Best);
        known = Math.Max(known, relaxed.Bound);
        var feasible = relaxed.Portfolio is { } portfolio && model.Bounds.Allows(portfolio) ? portfolio : null;
        if (feasible is not null)
        {
            visit.Offer(feasible);
        }

        if (feasible is not null || known >= visit.Cutoff || point.OpenCount == 0)
        {
            visit.Close(known);
            return (-1, known);
        }

        var asset = plain.Choose(relaxed, open)?.Asset;
        var column = preferred;
        for (var other = 0; preferred < 0 && other < point.Columns.Count; other++)
        {
            var isLikelier = column < 0 || point.Columns[other].Asset == asset;
            column = isLikelier && point.Statuses[other] == ColumnStatus.Open ? other : column;
        }

        return (column, known);
    }
}
