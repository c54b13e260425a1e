package cli

import "github.com/spf13/cobra"

func newModels() *cobra.Command { return &cobra.Command{Use: "models"} }
