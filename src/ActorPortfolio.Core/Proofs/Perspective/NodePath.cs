using System.Numerics;
using ActorPortfolio.Modeling;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>The points from a tree's root down to the node in hand, and their way to and from stances.</summary>
internal sealed class NodePath
{
    private const int NarrowestSet = 16;

    private readonly QuadraticForm form;
    private readonly Split split;
    private readonly Stance[] rootStances;
    private readonly List<NodePoint> points = [];

    // One for each power of two. Sets only narrow along the path, so no two of its points need the same one.
    private readonly ColumnSet?[] narrowSets = new ColumnSet?[32];
    private readonly int[] scratch;

    /// <param name="form">The problem.</param>
    /// <param name="split">Of that form.</param>
    /// <param name="open">The stances open at the root.</param>
    public NodePath(QuadraticForm form, Split split, Stance[] open)
    {
        this.form = form;
        this.split = split;
        rootStances = open;
        int[] columns = [.. Enumerable.Range(0, form.Columns.Length).Where(id => Allows(open, form.Columns[id]))];
        scratch = new int[columns.Length + 1];
        Root = new NodePoint(new ColumnSet(form, split, columns))
        {
            Holdings = new CountRange(form.FewestHeld, form.MostHeld),
        };
        Root.OpenAll();
        Restrict(Root, open);
    }

    /// <summary>It is solved once, and every path then starts from a copy.</summary>
    public NodePoint Root { get; }

    public long Work { get; private set; }

    /// <summary>Starts a new path, at the root or at a node within its stances.</summary>
    public NodePoint Begin(Node? node = null)
    {
        var point = At(0);
        point.CopyFrom(Root);
        if (node is not null)
        {
            point.Holdings = node.Holdings ?? Root.Holdings;
            Restrict(point, Node.Unpack(node.Stances));
        }

        return point;
    }

    public NodePoint At(int depth)
    {
        if (depth == points.Count)
        {
            points.Add(new NodePoint(Root.Columns));
        }

        return points[depth];
    }

    /// <summary>A copy of a node, one step further down.</summary>
    public NodePoint ChildOf(int depth)
    {
        var child = At(depth + 1);
        child.CopyFrom(At(depth));
        Work += 1000 + (2L * child.Columns.Width) + (2L * child.Inverse.Width * child.Inverse.Width);
        return child;
    }

    public Stance[] StancesOf(NodePoint point)
    {
        var open = Array.ConvertAll(rootStances, stances => stances & Stance.Out);
        for (var column = 0; column < point.Columns.Count; column++)
        {
            ref readonly var own = ref point.Columns[column];
            var status = point.Statuses[column];
            if (status == ColumnStatus.Held && own.IsCounted)
            {
                open[own.Asset] = own.Side;
            }
            else if (status != ColumnStatus.Barred)
            {
                open[own.Asset] |= own.Side;
            }
        }

        Work += 10L * open.Length;
        return open;
    }

    /// <summary>Bars what a full count rules out, and takes a narrower set where that pays.</summary>
    public void Tighten(NodePoint point)
    {
        for (var column = 0; point.HeldCount >= point.Holdings.Most && point.OpenCount > 0; column++)
        {
            if (point.Statuses[column] == ColumnStatus.Open)
            {
                point.Bar(column);
            }
        }

        var inPlay = point.OpenCount + point.Support.Length;
        var sizeClass = BitOperations.Log2((uint)Math.Max(inPlay, NarrowestSet) - 1) + 1;
        if (1 << sizeClass < point.Columns.Count && point != Root)
        {
            Work += (8L * point.Columns.Count) + (inPlay * (60L + (4 * point.Support.Length)));
            point.NarrowTo(narrowSets[sizeClass] ??= new ColumnSet(form, split, 1 << sizeClass), scratch);
        }
    }

    private static bool Allows(Stance[] open, Column column) => (open[column.Asset] & column.Side) != Stance.None;

    private void Restrict(NodePoint point, Stance[] open)
    {
        var columns = point.Columns;
        for (var column = 0; column < columns.Count; column++)
        {
            ref readonly var own = ref columns[column];
            if (point.Statuses[column] != ColumnStatus.Open)
            {
                continue;
            }

            if (!Allows(open, own))
            {
                point.Bar(column);
            }
            else if (open[own.Asset] == own.Side || !own.IsCounted)
            {
                point.Hold(column);
            }
        }

        Work += (20L * columns.Count) + (point.Support.Length * (long)columns.Width);
    }
}
