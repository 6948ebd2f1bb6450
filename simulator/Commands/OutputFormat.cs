namespace RelayBc.Simulator.Commands;

/// <summary>How a command prints its rows.</summary>
internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>The --format of a command that prints rows.</summary>
internal static class OutputFormatFlag
{
    public static void AddOutputFormatFlag(this ToolCommand command, string help = "The form of the output.")
        => command.AddFlag("--format", "table|csv|json", help, "table");

    public static OutputFormat ChosenOutputFormat(this ToolCommand command) => command.OneOf<OutputFormat>("--format");
}
