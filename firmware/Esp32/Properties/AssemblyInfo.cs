using System.Reflection;

[assembly: AssemblyTitle("RelayBcFirmware")]
[assembly: AssemblyVersion("1.0.0.0")]
