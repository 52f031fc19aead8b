namespace ActorPortfolio.Faults.Tests;

/// <summary>Settings of the .NET runtime that leave a process short of memory.</summary>
internal static class Heaps
{
    /// <summary>
    /// A gigabyte in all, but only 96 MB for large arrays. So a node believes that it has room for a large covariance,
    /// and then fails to make one, as it would if an estimate fell short.
    /// </summary>
    public static string[] Deceptive { get; } =
    [
        "DOTNET_GCHeapHardLimitSOH=0x40000000",
        "DOTNET_GCHeapHardLimitLOH=0x6000000",
        "DOTNET_GCHeapHardLimitPOH=0x2000000",
    ];

    public static string[] Of(int mebibytes) => [$"DOTNET_GCHeapHardLimit=0x{(long)mebibytes << 20:X}"];
}
