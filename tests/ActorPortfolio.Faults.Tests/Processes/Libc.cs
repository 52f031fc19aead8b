using System.Runtime.InteropServices;

namespace ActorPortfolio.Faults.Tests;

/// <summary>Linux's numbers.</summary>
internal enum Signal
{
    Int = 2,
    Kill = 9,
    Term = 15,
    Cont = 18,
    Stop = 19,
}

internal static class Libc
{
    public const int CloneFs = 0x200;

    [DllImport("libc", EntryPoint = "kill")]
    public static extern int Kill(int process, Signal signal);

    [DllImport("libc", EntryPoint = "setns")]
    public static extern int SetNamespace(int file, int kind);

    [DllImport("libc", EntryPoint = "unshare")]
    public static extern int Unshare(int flags);
}
