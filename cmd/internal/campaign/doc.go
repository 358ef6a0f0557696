// Package campaign runs benchmark campaigns: every entry of a campaign file on
// each of its problems, each run in a process of its own, each solution checked.
//
// [Load] turns a file into a [Plan]. [Plan.Execute] does its runs on this
// machine, and [Plan.Submit] on a Slurm cluster; both do only what the results
// folder lacks. [ReadResults] reads that folder back. docs/campaigns.md describes
// the file and the folder.
package campaign
