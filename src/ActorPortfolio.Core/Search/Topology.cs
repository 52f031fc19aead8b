using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>Who hears from whom at an exchange.</summary>
internal enum Topology
{
    /// <summary>Each member hears from the one before it.</summary>
    Ring,
    Full,
    None,

    /// <summary>Members fill a grid whose edges wrap round, row by row, and hear from their four neighbours.</summary>
    Torus,

    /// <summary>The first member hears from all the others, and they hear from it.</summary>
    Star,

    /// <summary>Each member hears from one other, drawn anew at every exchange.</summary>
    Random,
}

internal static class Topologies
{
    /// <summary>In the order of <see cref="Topology"/>.</summary>
    public static string[] Names { get; } = ["ring", "full", "none", "torus", "star", "random"];

    /// <summary>The members that one hears from, ascending, in a team of two or more.</summary>
    public static int[] Senders(this Topology topology, int member, int size, ref Rng random) => topology switch
    {
        Topology.Ring => [(member + size - 1) % size],
        Topology.Full => AllBut(member, size),
        Topology.Torus => NeighboursOnTorus(member, size),
        Topology.Star => member == 0 ? AllBut(member, size) : [0],
        Topology.Random => [(member + 1 + random.Next(size - 1)) % size],
        _ => [],
    };

    private static int[] AllBut(int member, int size) => [.. Enumerable.Range(0, size).Where(other => other != member)];

    private static int[] NeighboursOnTorus(int member, int size)
    {
        var rows = RowsOfTorus(size);
        var columns = size / rows;
        var column = member % columns;
        var firstOfRow = member - column;
        int[] neighbours =
        [
            firstOfRow + ((column + 1) % columns),
            firstOfRow + ((column + columns - 1) % columns),
            (member + columns) % size,
            (member + size - columns) % size,
        ];
        return [.. neighbours.Where(other => other != member).Distinct().Order()];
    }

    /// <summary>The grid is the squarest that the members fill, so a prime number of them make one row.</summary>
    private static int RowsOfTorus(int size)
    {
        var rows = 1;
        for (var divisor = 2; divisor * divisor <= size; divisor++)
        {
            rows = size % divisor == 0 ? divisor : rows;
        }

        return rows;
    }
}
