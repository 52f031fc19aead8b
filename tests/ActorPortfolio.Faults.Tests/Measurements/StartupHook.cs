using System.Diagnostics.CodeAnalysis;
using System.Globalization;

/// <summary>
/// Loaded into a node by DOTNET_STARTUP_HOOKS, so that an unchanged program can be measured. It forces a full
/// collection at intervals, and adds the bytes that survive it to a file named after the process.
/// </summary>
[SuppressMessage("Design", "CA1050", Justification = "The runtime looks for this name outside any namespace.")]
internal static class StartupHook
{
    public const string FolderVariable = "FAULTS_HEAP_FOLDER";
    public const int SamplesPerMinute = 6;

    public static void Initialize()
    {
        var file = Path.Combine(Environment.GetEnvironmentVariable(FolderVariable)!, $"heap-{Environment.ProcessId}");
        new Thread(() => Sample(file)) { IsBackground = true }.Start();
    }

    private static void Sample(string file)
    {
        while (true)
        {
            Thread.Sleep(TimeSpan.FromMinutes(1) / SamplesPerMinute);
            GC.Collect();
            var bytes = GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
            File.AppendAllLines(file, [bytes.ToString(CultureInfo.InvariantCulture)]);
        }
    }
}
