using System.Text.Json.Nodes;

namespace ActorPortfolio.Faults.Tests;

/// <summary>A service of the compose file on a machine of its own, set up as an engine would. A key that it does not know fails.</summary>
internal sealed class Container
{
    private static readonly string[] KnownKeys =
    [
        "build", "cap_drop", "command", "depends_on", "entrypoint", "environment", "healthcheck", "image", "profiles", "read_only", "restart",
        "ports", "security_opt", "stop_grace_period", "tmpfs", "volumes", "working_dir",
    ];

    private readonly Bench bench;
    private readonly string[] exec;
    private readonly string[] entrypoint;
    private readonly string[] command;
    private readonly string[] healthCheck;
    private readonly string? restartPolicy;

    public Container(Bench bench, Network network, string name, JsonNode service)
    {
        Assert.Empty(service.AsObject().Select(setting => setting.Key).Except(KnownKeys));
        string[] List(JsonNode? list) => [.. list?.AsArray().Select(item => ((string)item!).Replace("$$", "$", StringComparison.Ordinal)) ?? []];

        (this.bench, Machine) = (bench, network.AddWithOwnDisk(name));
        var image = ((string)service["image"]!).StartsWith("postgres:", StringComparison.Ordinal) ? null : new Image(Machine);
        if (image is null)
        {
            StandIns.Install(Machine);
        }

        Array.ForEach(List(service["volumes"]), Attach);
        if ((string?)service["read_only"] == "true")
        {
            Machine.Run("mount", "-o", "remount,bind,ro", "/");
            Array.ForEach([.. ((string[])["/tmp", "/run"]).Except(List(service["tmpfs"]))], folder => Machine.Run("mount", "-o", "remount,bind,ro", folder));
        }

        var user = (image?.User ?? "0:0").Split(':');
        exec =
        [
            .. Machine.Prefix, .. StandIns.Environment, "env", "-C", (string?)service["working_dir"] ?? image?.Folder ?? "/",
            .. image is null ? [] : image.Environment.Prepend("HOME=/home/app"), .. service["environment"]?.AsObject().Select(variable => $"{variable.Key}={variable.Value}") ?? [],
            "setpriv", "--reuid", user[0], "--regid", user[1], "--clear-groups",
            .. List(service["cap_drop"]) is ["ALL"] ? (string[])["--bounding-set", "-all"] : [],
            .. List(service["security_opt"]) is ["no-new-privileges:true"] ? (string[])["--no-new-privs"] : [],
        ];

        // An entrypoint of the service's own also sets aside the image's command.
        var ownEntrypoint = List(service["entrypoint"]);
        entrypoint = ownEntrypoint is [] ? image?.Entrypoint ?? ["postgres-image"] : ownEntrypoint;
        command = service["command"] is not null || ownEntrypoint is not [] ? List(service["command"]) : image?.Command ?? [];
        healthCheck = List(service["healthcheck"]?["test"]) is [_, .. var test] ? test : image?.HealthCheck ?? [];
        restartPolicy = (string?)service["restart"];
    }

    public Machine Machine { get; }

    public bool IsHealthy => Exec(healthCheck).AwaitExit() == 0;

    /// <summary>Whether an engine starts it again when its process ends by itself.</summary>
    public bool RestartsAfter(int exitCode) => restartPolicy switch
    {
        null or "no" => false,
        "on-failure" => exitCode != 0,
        "always" or "unless-stopped" => true,
        _ => throw new InvalidOperationException($"The restart policy {restartPolicy} is not known."),
    };

    /// <summary>Arguments take the place of the service's command, as with <c>docker compose run</c>.</summary>
    public Child Start(params string[] args) => Exec([.. entrypoint, .. args is [] ? command : args]);

    public Child Exec(params string[] args) => bench.Start(Machine.Name, [.. exec, .. args]);

    // A named volume starts as a copy of the folder that it covers.
    private void Attach(string volume)
    {
        var parts = volume.Split(':');
        var folder = Path.IsPathRooted(parts[0]) ? parts[0] : bench.Scratch.PathOf("volume-" + parts[0]);
        if (!Directory.Exists(folder))
        {
            Tool.Run("cp", "-a", Directory.CreateDirectory(Machine.PathOf(parts[1])).FullName, folder);
        }

        Machine.Mount(folder, parts[1], readOnly: parts[2] == "ro");
    }
}
